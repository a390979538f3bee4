import { describeOnBothDatabases } from '@ledgerline/testing';
import { problemDetail, startTestApi } from '../api.fixture';

describeOnBothDatabases("a listener's playlists, ratings and plays", (database) => {
  let api, a, b;
  const mine = (method, path, json) => api.json(method, `/api${path}`, { as: 'listener', json });
  const refused = (status, as, method, path, json) =>
    problemDetail(api.call(method, `/api${path}`, { as, json }), status);
  const titles = async (id) =>
    (await mine('GET', `/playlists/${id}/entries`)).items.map((item) => item.track.title).join('');

  /** Everything that the event stream gives a user, from the start of the log. */
  async function eventsFor(as) {
    const marker = await api.recordTrack({ sourceId: api.sourceId, path: `marker ${Math.random()}.mp3` });
    const response = await api.call('GET', '/api/events?after=0', { as });
    let text = '';
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
      text += chunk;
      if (text.includes(marker) && text.endsWith('\n\n')) break;
    }
    const events = [...text.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data));
    return events.filter((event) => !/^(track|source):/.test(event.stream));
  }

  beforeEach(async () => {
    api = await startTestApi({ DATABASE_URL: await database.newUrl() });
    a = await api.recordTrack({ sourceId: api.sourceId, path: 'a.mp3' }, { title: 'A' });
    b = await api.recordTrack({ sourceId: api.sourceId, path: 'b.mp3' }, { title: 'B' });
  });
  afterEach(() => api.close());

  test('are made, changed and undone through the routes', async () => {
    const { id } = await mine('POST', '/playlists', { name: 'Car', trackIds: [a, b] });
    const [first, second] = (await mine('GET', `/playlists/${id}/entries`)).items;
    await mine('POST', `/playlists/${id}/entries`, { trackIds: [b], before: first.entryId });
    await mine('POST', `/playlists/${id}/entries/move`, { entryIds: [first.entryId] });
    expect(await titles(id)).toBe('BBA');
    await mine('POST', `/playlists/${id}/entries/remove`, { entryIds: [second.entryId] });
    await mine('POST', `/batches/${(await mine('DELETE', `/playlists/${id}`)).batch}/undo`);
    expect(await titles(id)).toBe('BA');

    await mine('PUT', `/tracks/${b}/rating`, { rating: 4.5 });
    await mine('PUT', `/tracks/${b}/star`);
    await mine('PUT', `/tracks/${b}/position`, { positionMs: 1500 });
    await mine('POST', '/plays', { plays: [{ trackId: b, playedAt: '2024-05-01T22:00:00+02:00' }] });
    expect(await mine('DELETE', `/tracks/${b}/star`)).toEqual({
      ...{ trackId: b, rating: 4.5, starredAt: null, positionMs: 1500, batch: expect.any(String) },
      ...{ playCount: 1, lastPlayedAt: '2024-05-01T20:00:00.000Z' },
    });
    expect((await mine('GET', '/plays')).items).toMatchObject([{ track: { id: b, rating: 4.5 } }]);

    const typed = await mine('POST', '/playlists', { name: 'Typed', query: 'rating>=4' });
    const sent = await mine('POST', '/playlists', { name: 'Sent', selection: typed.selection });
    expect([sent.query, await titles(sent.id)]).toEqual(['rating>=4', 'B']);

    await api.json('POST', '/api/keywords', { as: 'editor', json: { trackIds: [a, b], add: ['calm'] } });
    expect(await mine('GET', '/keywords')).toEqual({ items: [{ keyword: 'calm', trackCount: 2 }] });

    await refused(400, 'listener', 'POST', '/playlists', { name: 'Broken', query: '(rating>=4' });
    await refused(400, 'listener', 'POST', '/playlists', { name: 'Both', query: 'a', trackIds: [a] });
    await refused(409, 'listener', 'PATCH', `/playlists/${id}`, { name: 'Typed' });
    await refused(404, 'listener', 'POST', `/playlists/${id}/entries`, { trackIds: [a, 'x\0'] });
    await refused(400, 'listener', 'GET', `/playlists/${id}/entries?cursor=x`);
    await refused(400, 'listener', 'GET', '/plays?cursor=x');
    await refused(400, 'listener', 'PUT', `/tracks/${a}/rating`, { rating: 6 });
  });

  test('reach nobody else, not even an admin, until a playlist is shared', async () => {
    const rated = await mine('PUT', `/tracks/${a}/rating`, { rating: 5 });
    await mine('POST', '/plays', { plays: [{ trackId: a }] });
    const { id, batch } = await mine('POST', '/playlists', { name: 'Diary', trackIds: [a] });
    const changes = [
      ['PATCH', `/playlists/${id}`, { shared: true }],
      ['DELETE', `/playlists/${id}`],
      ['POST', `/playlists/${id}/entries`, { trackIds: [b] }],
      ['POST', `/playlists/${id}/entries/move`, { entryIds: [1] }],
      ['POST', `/playlists/${id}/entries/remove`, { entryIds: [1] }],
    ];
    const reads = ['', '/entries', '/export'].map((part) => ['GET', `/playlists/${id}${part}`]);
    const undos = [batch, rated.batch].map((one) => ['POST', `/batches/${one}/undo`, { force: true }]);
    for (const request of [...changes, ...reads, ...undos]) await refused(404, 'admin', ...request);
    for (const path of ['playlists', 'plays', 'tracks?q=rating>0']) {
      expect((await api.json('GET', `/api/${path}`)).items).toEqual([]);
    }
    for (const path of [`tracks/${a}`, `tracks/${a}/listening`]) {
      expect(await api.json('GET', `/api/${path}`)).toMatchObject({ rating: null, playCount: 0 });
    }
    expect((await api.json('GET', `/api/tracks/${a}/history`)).items).toMatchObject([{ type: 'TrackAdded' }]);
    for (const [path, secret] of [
      ['rhythmbox/playlists.xml', 'Diary'],
      ['export', '"rating":5'],
    ]) {
      const seenBy = async (as) =>
        (await (await api.call('GET', `/api/${path}`, { as })).text()).includes(secret);
      expect([await seenBy('listener'), await seenBy('admin')]).toEqual([true, false]);
    }
    expect(await eventsFor('admin')).toEqual([]);
    expect((await eventsFor('listener')).map((event) => event.type)).toEqual([
      'RatingChanged',
      'PlayRecorded',
      'PlaylistCreated',
      'PlaylistEntriesReplaced',
    ]);

    await mine('PATCH', `/playlists/${id}`, { shared: true });
    await mine('POST', `/playlists/${id}/entries`, { trackIds: [b] });
    expect((await api.json('GET', `/api/playlists/${id}/entries`)).items).toMatchObject([
      { track: { id: a, rating: null, playCount: 0 } },
      { track: { id: b } },
    ]);
    for (const request of changes) await refused(403, 'admin', ...request);
    await mine('PATCH', `/playlists/${id}`, { shared: false, name: 'Private again' });
    const notices = [true, true, false].map((shared) => [
      'PlaylistChanged',
      { ownerId: expect.any(String), shared },
    ]);
    expect((await eventsFor('editor')).map(({ type, data }) => [type, data])).toEqual(notices);
  });
});
