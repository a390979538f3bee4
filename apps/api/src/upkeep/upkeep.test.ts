import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '@ledgerline/testing';
import { problemDetail, startTestApi } from '../api.fixture';

let api;
beforeEach(async () => {
  const home = tempFolder();
  api = await startTestApi({ HOME: home, XDG_DATA_HOME: home });
});
afterEach(() => api.close());

test('an editor previews a bulk edit, makes it and undoes it', async () => {
  const id = await api.addTrack('a.mp3', { title: 'Ant', genre: 'Pop' });
  const edit = (json) =>
    api.json('POST', '/api/bulk-edit', { as: 'editor', json: { fields: { genre: null }, ...json } });
  expect(await edit({ query: 'ant', dryRun: true })).toMatchObject({
    batch: null,
    tracks: [{ id, previous: { genre: 'Pop' }, changes: { genre: null } }],
  });
  await expect(edit({ query: '' })).rejects.toThrow('No tracks were chosen');
  await api.json('POST', `/api/batches/${(await edit({ ids: [id] })).batch}/undo`, { as: 'editor' });
  expect(await api.json('GET', `/api/tracks/${id}`)).toMatchObject({ genre: 'Pop' });
});

test('a track is trashed, restored and, once that is confirmed, pruned', async () => {
  const id = await api.addTrack('a.mp3');
  await api.json('PATCH', `/api/sources/${api.sourceId}`, { json: { readOnly: true } });
  expect(await problemDetail(api.call('POST', `/api/tracks/${id}/trash`), 409)).toContain('read-only');
  await api.json('PATCH', `/api/sources/${api.sourceId}`, { json: { readOnly: false } });
  for (const [step, isThere] of [
    ['trash', false],
    ['restore', true],
    ['trash', false],
  ]) {
    await api.json('POST', `/api/tracks/${id}/${step}`);
    expect(existsSync(join(api.root, 'a.mp3'))).toBe(isThere);
  }
  expect(await problemDetail(api.call('POST', '/api/prune'), 400)).toContain('confirm');
  expect(await api.json('GET', '/api/trash')).toMatchObject({ items: [{ id }] });
  expect(await api.json('POST', '/api/prune', { json: { confirm: true, trashed: true } })).toMatchObject({
    forgotten: 1,
  });
});

test('removing a source needs a confirmation', async () => {
  await api.addTrack('a.mp3');
  const path = `/api/sources/${api.sourceId}/remove`;
  expect(await problemDetail(api.call('POST', path, { json: { confirm: false } }), 400)).toContain('confirm');
  expect(await api.json('POST', path, { json: { confirm: true } })).toMatchObject({ tracksForgotten: 1 });
  expect(await api.json('GET', '/api/sources')).toEqual({ items: [] });
});

test('a listener pages through the doubles and downloads the library', async () => {
  for (const [at, title] of ['Ant', 'Ant', 'Bee', 'Bee'].entries()) {
    await api.recordTrack(
      { sourceId: api.sourceId, path: `${at}.mp3` },
      { title, artist: 'Ada', durationMs: 1000 },
    );
  }
  const first = await api.json('GET', '/api/duplicates?limit=1', { as: 'listener' });
  const second = await api.json('GET', `/api/duplicates?limit=1&cursor=${first.nextCursor}`, {
    as: 'listener',
  });
  expect([first, second]).toMatchObject([
    { total: 2, items: [{ tracks: [{ title: 'Ant' }, { title: 'Ant' }] }] },
    { nextCursor: null, items: [{ tracks: [{ title: 'Bee' }, { title: 'Bee' }] }] },
  ]);
  const response = await api.call('GET', '/api/export?format=csv', { as: 'listener' });
  expect(response.headers.get('Content-Type')).toBe('text/csv; charset=utf-8');
  expect((await response.text()).trimEnd().split('\n')).toHaveLength(5);
});

test('an editor merges two tracks, and the merged id goes on working', async () => {
  const [keep, other] = [
    await api.addTrack('a.mp3', { title: 'Ant' }),
    await api.addTrack('b.mp3', { title: 'Bee' }),
  ];
  const path = `/api/tracks/${keep}/merge`;
  expect(await problemDetail(api.call('POST', path, { json: { otherIds: [] } }), 400)).toContain('otherIds');
  const { track, batch } = await api.json('POST', path, { as: 'editor', json: { otherIds: [other] } });
  expect([track.id, (await api.json('GET', `/api/tracks/${other}`)).id]).toEqual([keep, keep]);
  const stream = await api.call('GET', `/api/tracks/${other}/stream`);
  expect(Buffer.from(await stream.arrayBuffer())).toEqual(readFileSync(join(api.root, 'a.mp3')));
  const { token } = await api.json('POST', '/api/me/tokens', { json: { kind: 'subsonic' } });
  for (const method of ['star', 'scrobble'])
    await api.call('GET', `/rest/${method}?apiKey=${token}&v=1.16.1&c=app&id=${other}`, { as: null });
  expect(await api.json('GET', `/api/tracks/${keep}`)).toMatchObject({ starred: true, playCount: 1 });
  await api.json('POST', `/api/batches/${batch}/undo`, { as: 'editor' });
  expect(await api.json('GET', `/api/tracks/${other}`)).toMatchObject({ id: other, title: 'Bee' });
});
