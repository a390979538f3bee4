import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newBatch, withDefaults } from '@ledgerline/domain';
import { changeSetting } from '@ledgerline/library';
import { startScannerWorker } from '@ledgerline/scanner-worker';
import { podcastSchedules, putStations, scanNow } from '@ledgerline/sources';
import { writeValue } from '@ledgerline/store';
import { magnatuneSongs, rssFeed, startWebHost, waitFor } from '@ledgerline/testing';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { problemDetail, startTestApi } from '../api.fixture';

let api;
let host;
beforeAll(async () => {
  [api, host] = await Promise.all([startTestApi(), startWebHost()]);
  await changeSetting(api.library, OWNER, 'network.allowLocal', 'true');
});
afterAll(() => Promise.all([api.close(), host.close()]));

const stream = (id) =>
  fetch(`${api.url}/api/tracks/${id}/stream`, {
    headers: { Authorization: `Bearer ${api.tokens.listener}` },
    redirect: 'manual',
  });
const streamedFrom = async (id) => (await stream(id)).headers.get('Location');
const items = async (path, as = 'listener') => (await api.json('GET', path, { as })).items;
const addStation = (json) => api.call('POST', '/api/stations', { json });

test('a station is added, edited, played and removed', async () => {
  const url = `${host.url}/live`;
  const added = await addStation({ url, genre: 'Jazz' });
  const { id, title } = await added.json();
  expect([added.status, title]).toEqual([201, new URL(url).host]);
  expect((await addStation({ url, title: 'Night' })).status).toBe(200);
  await api.json('PATCH', `/api/tracks/${id}`, { json: { genre: 'Blues' } });
  expect(await items('/api/stations')).toMatchObject([{ id, title, genre: 'Blues', location: url }]);
  expect([(await stream(id)).status, await streamedFrom(id)]).toEqual([302, url]);
  expect(host.requests).toEqual([]);

  expect((await api.call('DELETE', `/api/stations/${id}`)).status).toBe(204);
  await problemDetail(stream(id), 404);
});

test('the server relays a station with its ranges, and never as a page', async () => {
  host.pages['/relayed'] = ({ headers }, response) =>
    response
      .writeHead(206, {
        'Content-Type': 'text/html',
        'Content-Range': headers.range ?? '',
        'Set-Cookie': 'a=b',
      })
      .end('sound');
  const { id } = await (await addStation({ url: `${host.url}/relayed` })).json();
  const relayed = await api.call('GET', `/api/tracks/${id}/relay`, { headers: { Range: 'bytes=2-' } });

  expect([relayed.status, await relayed.text()]).toEqual([206, 'sound']);
  expect(['content-type', 'content-range', 'set-cookie'].map((name) => relayed.headers.get(name))).toEqual([
    'application/octet-stream',
    'bytes=2-',
    null,
  ]);
  await problemDetail(api.call('GET', `/api/tracks/${id}/relay?stream=1`), 404);
  await api.call('DELETE', `/api/stations/${id}`);
});

test('a browser is given only http and https addresses, and no password', async () => {
  await problemDetail(addStation({ url: 'javascript:alert(1)' }), 400);
  await problemDetail(addStation({ url: host.url, homePage: 'javascript:alert(1)' }), 400);
  expect(await problemDetail(addStation({ url: host.url.replace('//', '//me:hush@') }), 400)).not.toContain(
    'hush',
  );
  const imported = [{ url: host.url.replace('http', 'mms') }, { url: 'data:text/html,hello' }];
  const { ids } = await api.library.store.write((tx) => putStations(tx, newBatch('scanner'), imported));
  expect(ids[1]).toBeNull();
  expect(await problemDetail(stream(ids[0]), 400)).toContain('another player');
});

test("a station's playlist is followed to its stream", async () => {
  host.pages['/listen.pls'] = `[playlist]\nFile1=javascript:alert(1)\nFile2=${host.url}/stream\n`;
  const { id } = await (await addStation({ url: `${host.url}/listen.pls` })).json();
  expect(await streamedFrom(id)).toBe(`${host.url}/stream`);
  delete host.pages['/listen.pls'];
  expect(await streamedFrom(id)).toBe(`${host.url}/listen.pls`);
});

test("a podcast's episodes play, resume for each user, and arrive by a job and on the schedule", async () => {
  const publish = (count) => {
    const episodes = Array.from({ length: count }, (_, n) => ({
      title: `Part ${n}`,
      url: `${host.url}/${n}.mp3`,
    }));
    host.pages['/feed'] = rssFeed('Show', episodes);
  };
  publish(1);
  const { id } = await api.json('POST', '/api/podcasts', { as: 'editor', json: { url: `${host.url}/feed` } });
  const hasEpisodes = async (count) => (await api.json('GET', `/api/podcasts/${id}`)).episodes === count;
  const [episode] = await items(`/api/episodes?feed=${id}`);
  expect(await streamedFrom(episode.id)).toBe(`${host.url}/0.mp3`);
  await problemDetail(stream(id), 400);
  await api.json('PUT', `/api/tracks/${episode.id}/position`, { as: 'listener', json: { positionMs: 5000 } });
  expect(await items('/api/episodes')).toMatchObject([{ positionMs: 5000 }]);
  expect(await items('/api/episodes', 'editor')).toMatchObject([{ positionMs: null }]);
  await problemDetail(api.call('GET', '/api/episodes?cursor=nonsense'), 400);

  publish(2);
  expect(await api.json('POST', `/api/podcasts/${id}/refresh`)).toMatchObject({ added: 1, error: null });
  publish(3);
  const anHourAgo = { 'podcasts.refresh': Date.now() - 3_600_000 };
  await api.library.store.write((tx) => writeValue(tx, 'jobs.turns.scan', anHourAgo));
  const worker = await startScannerWorker(api.library, api.queue);
  try {
    await waitFor(() => hasEpisodes(3), 'the scheduled refresh');
    publish(4);
    expect((await api.call('POST', '/api/podcasts/refresh')).status).toBe(202);
    await waitFor(() => hasEpisodes(4), 'the refresh that was asked for');
  } finally {
    await worker.close();
  }
  expect(podcastSchedules(withDefaults({ 'podcasts.refreshMinutes': 0 }))).toEqual([]);

  const body = await (await api.call('GET', '/api/podcasts/opml')).text();
  await api.call('DELETE', `/api/podcasts/${id}`);
  expect(await api.json('POST', '/api/podcasts/opml', { body })).toMatchObject({ added: 1 });
  expect(await items('/api/podcasts')).toMatchObject([{ id, title: 'Show', episodes: 0 }]);
});

test('the types are counted and listed, with import errors for admins alone', async () => {
  host.pages['/songs.xml'] = magnatuneSongs([
    { trackname: 'One', home: host.url, url: `${host.url}/one.mp3` },
  ]);
  await api.json('POST', '/api/catalogues', { json: { address: `${host.url}/songs.xml` } });
  writeFileSync(join(api.root, 'broken.flac'), 'not audio');
  await scanNow(api.library, OWNER, [], {});
  expect(await items('/api/entry-types')).toEqual(
    expect.arrayContaining([
      { type: 'song', category: 'normal', count: 0 },
      { type: 'catalogue-track', category: 'normal', count: 1 },
      { type: 'import-error', category: 'virtual', count: 1 },
    ]),
  );
  expect(await items('/api/entry-types/import-error/entries', 'admin')).toMatchObject([
    { type: 'import-error', location: join(api.root, 'broken.flac'), error: expect.any(String) },
  ]);
  await problemDetail(api.call('GET', '/api/entry-types/import-error/entries', { as: 'editor' }), 403);

  const [{ id }] = await items('/api/entry-types/catalogue-track/entries');
  expect(await api.json('GET', `/api/entries/${id}`)).toMatchObject({
    title: 'One',
    homePage: `${host.url}/`,
  });
  expect(await streamedFrom(id)).toBe(`${host.url}/one.mp3`);
  await api.call('DELETE', '/api/catalogues/magnatune');
  expect(await items('/api/catalogues')).toEqual([]);
});
