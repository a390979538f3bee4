import { MAX_QUEUE_LENGTH } from '@ledgerline/domain';
import { changeSetting } from '@ledgerline/library';
import { startWebHost } from '@ledgerline/testing';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { problemDetail, startTestApi } from '../api.fixture';

let api;
let ids;
beforeAll(async () => {
  api = await startTestApi();
  ids = [];
  for (const title of ['One', 'Two', 'Three']) ids.push(await api.addTrack(`${title}.mp3`, { title }));
});
afterAll(() => api.close());

const GONE = 'f'.repeat(20);
const save = (json, as) => api.json('PUT', '/api/player', { as, json: { changedBy: 'Test', ...json } });
const saved = async (as) => (await api.json('GET', '/api/player', { as })).queue;
const sourceOf = (json, as) => api.json('POST', '/api/player/source', { as, json });

test('each user has a queue, from which a track that is gone drops out', async () => {
  const { saved: isSaved, ...stamp } = await save({
    trackIds: [GONE, ids[0], ids[1], ids[0]],
    currentIndex: 3,
    positionMs: 1500.4,
  });
  expect(isSaved).toBe(true);
  expect(await saved()).toEqual({
    ...{ trackIds: [ids[0], ids[1], ids[0]], currentIndex: 2, positionMs: 1500, player: null },
    ...stamp,
  });
  expect(await saved('editor')).toBeNull();
  await save({ trackIds: [ids[0], GONE, ids[1]], currentIndex: 1, positionMs: 900 });
  expect(await saved()).toMatchObject({ currentIndex: 1, positionMs: 0 });
  const json = { trackIds: ids, currentIndex: 3, changedBy: 'Test' };
  expect(await problemDetail(api.call('PUT', '/api/player', { json }), 400)).toMatch(/not in the queue/);
});

test("a position is not saved into another device's queue", async () => {
  const move = (revision) => api.json('PUT', '/api/player/position', { json: { revision, positionMs: 7 } });
  const [old, latest] = [await save({ trackIds: ids }), await save({ trackIds: ids, currentIndex: 0 })];
  expect([await move(old.revision), (await saved()).positionMs]).toEqual([{ saved: false }, 0]);
  expect([await move(latest.revision), (await saved()).positionMs]).toEqual([{ saved: true }, 7]);
});

test("the web player's largest state fits one request", async () => {
  const many = (mark) => Array.from({ length: MAX_QUEUE_LENGTH }, (_, n) => `${GONE}${mark}${n}`);
  const player = {
    source: { kind: 'tracks', trackIds: Array(MAX_QUEUE_LENGTH).fill(GONE) },
    place: { current: null, history: many('#'), seed: 1, drawn: null },
    ...{ order: 'shuffle', queue: many('#q'), playing: null, repeatOne: false },
  };
  await save({ trackIds: Array(551).fill(GONE), player });
  expect((await saved()).player).toEqual(player);
});

test("a source gives its ids in order, with the caller's ratings", async () => {
  await api.json('PUT', `/api/tracks/${ids[1]}/rating`, { json: { rating: 4 } });
  const heard = { [ids[1]]: { rating: 4, lastPlayedAt: null } };
  const query = { kind: 'query', filter: { q: 't', sort: 'title' } };
  expect(await sourceOf(query)).toEqual({ trackIds: [ids[2], ids[1]], heard });
  expect((await sourceOf(query, 'editor')).heard).toEqual({});
  const trackIds = [ids[1], ids[0], ids[1]];
  const { id } = await api.json('POST', '/api/playlists', { json: { name: 'Twice', trackIds } });
  expect(await sourceOf({ kind: 'playlist', playlistId: id })).toEqual({ trackIds, heard });
  expect((await sourceOf({ kind: 'tracks', trackIds: [GONE, ids[0]] })).trackIds).toEqual([ids[0]]);
});

test('a member without access to the source gets none of its tracks', async () => {
  await save({ trackIds: ids, currentIndex: 1 }, 'listener');
  const { id } = (await api.json('GET', '/api/users')).items.find(({ name }) => name === 'listener');
  await api.json('PATCH', `/api/users/${id}`, { json: { sourceIds: [] } });
  expect(await saved('listener')).toMatchObject({ trackIds: [], currentIndex: null });
  expect((await sourceOf({ kind: 'tracks', trackIds: ids }, 'listener')).trackIds).toEqual([]);
  expect((await sourceOf({ kind: 'query', filter: {} }, 'listener')).trackIds).toEqual([]);
  expect(await api.json('POST', '/api/player/tracks', { as: 'listener', json: { trackIds: ids } })).toEqual({
    items: [],
  });
});

test("a station's address is read as a playlist, and otherwise played as it is", async () => {
  const host = await startWebHost();
  await changeSetting(api.library, OWNER, 'network.allowLocal', 'true');
  const streamsOf = async (path, page) => {
    host.pages[path] = page;
    const { id } = await api.json('POST', '/api/stations', { json: { url: host.url + path } });
    return api.call('GET', `/api/player/stations/${id}`);
  };
  const pathsOf = async (...given) =>
    (await (await streamsOf(...given)).json()).items.map((url) => url.slice(host.url.length));
  const typed = (type, body) => (_, response) => response.writeHead(200, { 'Content-Type': type }).end(body);

  expect(await pathsOf('/a.pls', `[playlist]\nFile1=${host.url}/1\nFile2=data:,x\nFile3=2\n`)).toEqual([
    '/1',
    '/2',
  ]);
  expect(await pathsOf('/listen', typed('audio/x-mpegurl', `${host.url}/3\r\n`))).toEqual(['/3']);
  expect(await pathsOf('/live', typed('audio/mpeg', 'audio'))).toEqual(['/live']);
  expect(await pathsOf('/hls.m3u', '#EXTM3U\n#EXT-X-VERSION:3\npart.ts\n')).toEqual(['/hls.m3u']);
  expect(await problemDetail(streamsOf('/empty.m3u', '#EXTM3U\n'), 400)).toMatch(/names no stream/);
  await host.close();
});

test('a save that is sent late gives way to a newer one', async () => {
  const { revision } = await save({ trackIds: [ids[0]] });
  expect(await save({ trackIds: [ids[1]], ageMs: 60_000 })).toMatchObject({ saved: false, revision });
  expect(await save({ trackIds: [ids[1]], ageMs: 0 })).toMatchObject({ saved: true });
  expect((await saved()).trackIds).toEqual([ids[1]]);
});
