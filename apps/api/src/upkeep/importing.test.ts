import { problemDetail, startTestApi } from '../api.fixture';

const RHYTHMDB = `<rhythmdb version="2.0"><!--${' '.repeat(2 ** 21)}--><entry type="song"><location>file:///old/1.mp3</location></entry></rhythmdb>`;

let api;
beforeAll(async () => {
  api = await startTestApi();
  await api.addTrack('Band/01.mp3', { title: 'One' });
});
afterAll(() => api.close());

test('a listener uploads a playlist, adds no station by it, and downloads it again', async () => {
  const body = '..\\Band\\01.mp3\nhttp://radio.example/live';
  const { playlists, unmatched } = await api.json('POST', '/api/imports?name=Caf%C3%A9.m3u', {
    as: 'listener',
    body,
  });
  expect(playlists).toMatchObject([{ name: 'Café', tracks: 1 }]);
  expect(unmatched).toMatchObject([{ line: 2, reason: 'only an editor can add a station' }]);

  const route = `/api/playlists/${playlists[0].id}/export?format=pls`;
  const response = await api.call('GET', route, { as: 'listener' });
  expect(response.headers.get('Content-Disposition')).toMatch(/^attachment; .*\.pls/);
  expect(await response.text()).toContain(`File1=${api.root}/Band/01.mp3\n`);
  await problemDetail(api.call('GET', route, { as: 'editor' }), 404);
  const all = await api.call('GET', '/api/rhythmbox/playlists.xml', { as: 'listener' });
  expect(await all.text()).toContain('<playlist name="Café" type="static">');
});

test("only an admin uploads a library, which may be larger than other routes' bodies", async () => {
  await problemDetail(api.call('POST', '/api/imports', { as: 'editor', body: RHYTHMDB }), 403);
  await problemDetail(api.call('POST', '/api/imports?for=admin', { as: 'editor', body: '#EXTM3U' }), 403);
  expect(await api.json('POST', '/api/imports?map=/old=/new', { body: RHYTHMDB })).toMatchObject({
    added: 1,
    missing: 1,
  });
});

test('previews a table, and takes what it cannot tell from the query', async () => {
  const body = 'path;rating;last played\nBand/01.mp3;8;01/02/2024';
  expect(await problemDetail(api.call('POST', '/api/imports', { body }), 400)).toContain('scale is unclear');
  const route = '/api/imports?ratingScale=10&dates=dmy&playlistName=Rated';
  const outcome = {
    format: 'csv',
    matched: 1,
    listening: 1,
    playlists: [{ name: 'Rated', outcome: 'created' }],
  };
  expect(await api.json('POST', `${route}&dryRun=true`, { body })).toMatchObject({ ...outcome, batch: null });
  expect(await api.json('POST', route, { body })).toMatchObject({ ...outcome, batch: expect.any(String) });
});

test('hands OPML and catalogues to their readers', async () => {
  const opml = '<opml><body><outline xmlUrl="http://feeds.example/a.xml"/></body></opml>';
  const catalogue =
    '<AllSongs><Track><trackname>A</trackname><url>http://shop.example/a.mp3</url></Track></AllSongs>';
  expect(await api.json('POST', '/api/imports', { body: opml })).toMatchObject({ format: 'opml', added: 1 });
  expect(await api.json('POST', '/api/imports', { body: catalogue })).toMatchObject({
    format: 'catalogue',
    added: 1,
  });
});

test('refuses an upload past the limit', async () => {
  const body = Buffer.alloc(32 * 2 ** 20 + 1);
  expect(await problemDetail(api.call('POST', '/api/imports', { as: 'listener', body }), 413)).toContain(
    '32 MiB',
  );
});
