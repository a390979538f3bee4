import { startGoogleStandIn } from '@ledgerline/testing';
import { problemDetail, startTestApi } from '../api.fixture';

test('every sheet command has a route, and only an admin changes the link', async () => {
  const google = await startGoogleStandIn();
  const api = await startTestApi(google.env);
  const post = (path, json = {}) => api.json('POST', `/api/sheet/${path}`, { json, as: 'editor' });
  const get = (path = '') => api.json('GET', `/api/sheet${path}`, { as: 'editor' });
  try {
    await api.json('PUT', '/api/config/sheet.includeLocal', { json: { value: true } });
    const id = await api.addTrack('one.mp3', { title: 'One' });
    expect(await problemDetail(api.call('POST', '/api/sheet/sync'), 404)).toMatch(/No Sheet is linked/);
    await problemDetail(api.call('POST', '/api/sheet', { as: 'editor' }), 403);
    await problemDetail(api.call('POST', '/api/sheet/sync', { as: 'listener' }), 403);
    await problemDetail(api.call('POST', '/api/sheet/link', { json: { address: 'mistyped' } }), 404);

    const link = await api.json('POST', '/api/sheet');
    await problemDetail(api.call('POST', '/api/sheet'), 409);
    expect(await post('push', { dryRun: true })).toMatchObject({ rowsAdded: 1, dryRun: true });
    expect(await post('push')).toMatchObject({ rowsAdded: 1, dryRun: false });
    const tab = google.sheets.get(link.spreadsheetId).tabs()[1];
    tab.type('C2', 'Ada');
    expect(await post('pull')).toMatchObject({ tracksUpdated: 1 });

    tab.type('B2', 'Uno');
    await api.json('PATCH', `/api/tracks/${id}`, { json: { title: 'Eins' } });
    expect(await post('sync')).toMatchObject({ conflicts: 1 });
    const { items } = await get('/conflicts');
    await problemDetail(
      api.call('POST', '/api/sheet/conflicts/resolve', { json: { ids: ['x'], keep: 'sheet' } }),
      404,
    );
    expect(await post('conflicts/resolve', { ids: [items[0].id], keep: 'sheet' })).toMatchObject({
      resolved: 1,
    });
    expect(await api.json('GET', `/api/tracks/${id}`)).toMatchObject({ title: 'Uno', artist: 'Ada' });
    expect([await get('/removed'), await post('removed/restore', { ids: 'all' })]).toEqual([
      { items: [] },
      { restored: 0 },
    ]);

    await problemDetail(api.call('POST', '/api/sheet/columns', { json: { columns: ['colour'] } }), 400);
    expect(await post('columns', { columns: ['composer'] })).toMatchObject({
      added: [{ headers: ['composer'] }],
    });
    expect((await get('/columns')).columns).toContainEqual(
      expect.objectContaining({ name: 'composer', tabs: [tab.title] }),
    );

    tab.set('B1', [['pasted', 'over']]);
    expect(await post('sync')).toMatchObject({ held: 1 });
    const [hold] = (await get('/held')).items;
    expect((await api.json('GET', '/api/attention')).items).toContainEqual(
      expect.objectContaining({ kind: 'sheet-held' }),
    );
    expect(await post('held/reject', { ids: [hold.id] })).toMatchObject({ resolved: 1 });
    expect([tab.value('B1'), await get('/held')]).toEqual(['title', { items: [] }]);

    expect(await api.json('DELETE', '/api/sheet/link')).toEqual(link);
    expect(await get()).toMatchObject({ linked: false });
    expect(await api.json('POST', '/api/sheet/link')).toEqual({ ...link, pulled: null });
    expect(await get()).toMatchObject({ ...link, linked: true, conflicts: 0, error: null });
  } finally {
    await api.close();
    await google.close();
  }
});
