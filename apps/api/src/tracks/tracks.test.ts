import { join } from 'node:path';
import { newBatch, trackStream } from '@ledgerline/domain';
import { appendEvents } from '@ledgerline/store';
import { describeOnBothDatabases } from '@ledgerline/testing';
import { problemDetail, startTestApi } from '../api.fixture';
import { trackSchema } from './track-schemas';

describeOnBothDatabases('tracks over HTTP', (database) => {
  let api;
  let tide;
  const titles = async (query) =>
    (await api.json('GET', `/api/tracks?${query}`, { as: 'listener' })).items.map((track) => track.title);

  beforeAll(async () => {
    api = await startTestApi({ DATABASE_URL: await database.newUrl() });
    const sea = { artist: 'Björk', album: 'Sea', year: 1999 };
    tide = await api.addTrack('sea/1.mp3', { ...sea, title: 'Tide', trackNumber: 1 });
    await api.addTrack('sea/2.mp3', { ...sea, title: 'Tides', trackNumber: 2 });
    await api.addTrack('land/1.mp3', { title: '100% Hill', artist: 'Moss', album: 'Land', year: 2005 });
    const lost = await api.addTrack('land/2.mp3', { title: 'Lost', artist: 'Zinc' });
    const events = [{ type: 'TrackWentMissing', data: { path: 'land/2.mp3' } }];
    await api.library.store.write((tx) =>
      appendEvents(tx, newBatch('scanner'), [{ stream: trackStream(lost), expectedVersion: 1, events }]),
    );
  });
  afterAll(() => api.close());

  test.each([
    ['q=&limit=&cursor=', ['Tide', 'Tides', '100% Hill']],
    ['q=bjork', ['Tide', 'Tides']],
    ['q=100%25', ['100% Hill']],
    ['q=year:2000..2010', ['100% Hill']],
    ['q=title:Tide&exact=true', ['Tide']],
    ['q=title:tide&exact=true', []],
    ['q=title:tide&exact=true&ignoreCase=true', ['Tide']],
    ['q=title:Tide&exact=false', ['Tide', 'Tides']],
    ['sort=-title', ['Tides', 'Tide', '100% Hill']],
    ['all=1', ['Tide', 'Tides', '100% Hill', 'Lost']],
  ])('lists ?%s', async (query, expected) => {
    expect(await titles(query)).toEqual(expected);
  });

  test('lists one folder', async () => {
    expect(await titles(`folder=${encodeURIComponent(join(api.root, 'land'))}`)).toEqual(['100% Hill']);
  });

  test('pages with a cursor', async () => {
    const first = await api.json('GET', '/api/tracks?limit=2');
    const second = await api.json('GET', `/api/tracks?limit=2&cursor=${first.nextCursor}`);
    expect([...first.items, ...second.items].map((track) => track.title)).toEqual(await titles(''));
    expect(second.nextCursor).toBeNull();
  });

  test.each([
    ['limit=0', /limit/],
    ['limit=1001', /limit.*1000/],
    ['limit=many', /limit/],
    ['q=a&q=b', /q:/],
    ['all=perhaps', /all/],
    ['cursor=nonsense', /cursor/],
    ['sort=colour', /colour/],
  ])('refuses ?%s', async (query, cause) => {
    expect(await problemDetail(api.call('GET', `/api/tracks?${query}`), 400)).toMatch(cause);
  });

  test('gives one track, with exactly the documented fields', async () => {
    const track = await api.json('GET', `/api/tracks/${tide}`);
    expect(trackSchema.parse(track)).toEqual(track);
    expect(track).toMatchObject({ id: tide, location: join(api.root, 'sea/1.mp3'), comment: null });
    await problemDetail(api.call('GET', '/api/tracks/nothing'), 404);
  });

  test('lists albums and artists', async () => {
    expect((await api.json('GET', '/api/albums')).items).toMatchObject([
      { title: 'Sea', artist: 'Björk', trackCount: 2 },
      { title: 'Land', artist: 'Moss', trackCount: 1 },
    ]);
    expect((await api.json('GET', '/api/artists')).items.map(({ name }) => name)).toEqual(['Björk', 'Moss']);
  });

  test.each([
    [{ title: 'New', year: 'soon' }, /year must be a whole number/],
    [{ title: 'New', size: 5 }, /"size" cannot be edited/],
    [{ title: { deep: true } }, /title/],
    [{ title: 'x'.repeat(10_001) }, /title/],
    [['title'], /body/],
    [null, /body/],
  ])('refuses all of a bad edit (%#)', async (json, cause) => {
    expect(await problemDetail(api.call('PATCH', `/api/tracks/${tide}`, { json }), 400)).toMatch(cause);
    expect((await api.json('GET', `/api/tracks/${tide}/history`)).items).toHaveLength(1);
  });

  test('an edit answers the track, enters the history under its user, and can be undone', async () => {
    const json = { title: '<b>=1+1</b>', genres: ['Folk', 'Pop'], year: null };
    const response = await api.call('PATCH', `/api/tracks/${tide}`, { as: 'editor', json });
    const batch = response.headers.get('X-Ledgerline-Batch');
    expect(await response.json()).toMatchObject({ ...json, genre: 'Folk; Pop' });
    expect((await api.json('GET', `/api/tracks/${tide}/history`)).items).toMatchObject([
      { type: 'TrackAdded', actor: 'scanner' },
      { type: 'MetadataEdited', actor: 'editor', batch },
    ]);

    const again = await api.call('PATCH', `/api/tracks/${tide}`, { json });
    expect([again.status, again.headers.get('X-Ledgerline-Batch')]).toEqual([200, null]);

    const undone = await api.json('POST', `/api/batches/${batch}/undo`, { as: 'editor' });
    expect(undone).toMatchObject({ tracksChanged: 1, kept: [] });
    expect(await api.json('GET', `/api/tracks/${tide}`)).toMatchObject({ title: 'Tide', year: 1999 });
    await problemDetail(api.call('POST', `/api/batches/${batch}/undo`), 409);
  });

  test('an undo that would overwrite a newer value says so in a field, and goes ahead if forced', async () => {
    const retitle = (title) => api.call('PATCH', `/api/tracks/${tide}`, { json: { title } });
    const undo = `/api/batches/${(await retitle('First')).headers.get('X-Ledgerline-Batch')}/undo`;
    await retitle('Second');
    expect(await (await api.call('POST', undo)).json()).toMatchObject({
      status: 409,
      reason: 'changed-since',
    });
    await api.json('POST', undo, { json: { force: true } });
    expect(await api.json('GET', `/api/tracks/${tide}`)).toMatchObject({ title: 'Tide' });
  });

  test('verify finds a damaged read model, and rebuild mends it', async () => {
    const before = await api.json('GET', '/api/tracks?all=true');
    await api.library.store.write((tx) => tx.prisma.track.delete({ where: { id: tide } }));
    expect(await api.json('POST', '/api/verify')).toMatchObject({ ok: false });
    await api.json('POST', '/api/rebuild');
    expect(await api.json('POST', '/api/verify')).toMatchObject({ ok: true });
    expect(await api.json('GET', '/api/tracks?all=true')).toEqual(before);
  });
});
