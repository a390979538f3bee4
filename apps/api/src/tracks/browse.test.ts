import { seedTracks } from '../../../../libs/library/src/tracks/seeded-tracks.fixture';
import { startTestApi } from '../api.fixture';

const song = (path, genre, artist, album) => ({
  path,
  size: 10,
  tags: { title: path, genre, artist, album, durationMs: 1000 },
});

let api;
beforeAll(async () => {
  api = await startTestApi();
  await seedTracks(api.library.store, [
    song('é/Disc 10/a', 'Jazz', 'Ann', 'One'),
    song('é/Disc 2/deep/b', 'Jazz', 'Bob', 'Two'),
    song('é/Disc 2/c', 'Rock', 'Bob', 'Three'),
    song('é/d', undefined, 'Cat', 'Four'),
    { ...song('gone/e', 'Folk', 'Dan', 'Five'), missing: true },
    { ...song('radio', 'News'), type: 'radio' },
  ]);
});
afterAll(() => api.close());

const get = (path) => api.json('GET', `/api/${path}`, { as: 'listener' });
const counts = async (path) =>
  (await get(path)).items.map((item) => `${item.value ?? item.name ?? null} ${item.trackCount}`);

test('a facet is narrowed by the other picks and the query, but not by its own pick', async () => {
  expect(await counts('facets/genre?genre=Rock')).toEqual(['Jazz 2', 'Rock 1', 'null 1']);
  expect(await counts('facets/genre?artist=Bob')).toEqual(['Jazz 1', 'Rock 1']);
  expect(await counts('facets/album?artist=Bob&genre=Jazz')).toEqual(['Two 1']);
  expect(await counts('facets/artist?genre=%20')).toEqual(['Cat 1']);
  expect(await counts('facets/artist?q=disc')).toEqual(['Ann 1', 'Bob 2']);
  expect(await counts('facets/genre?q=type:radio')).toEqual(['News 1']);
});

test('a facet comes in pages', async () => {
  const { nextCursor } = await get('facets/artist?limit=2');
  expect(await get(`facets/artist?cursor=${nextCursor}`)).toEqual({
    items: [{ value: 'Cat', trackCount: 1 }],
    nextCursor: null,
  });
});

test('totals follow the picks, the limit and the missing tracks', async () => {
  expect(await get('totals?genre=Jazz')).toEqual({ trackCount: 2, durationMs: 2000, size: 20 });
  expect(await get('totals?q=limit:3s')).toMatchObject({ trackCount: 3 });
  expect(await get('totals?all=true')).toMatchObject({ trackCount: 5 });
});

test('folders lead down from the sources, in natural order', async () => {
  const under = ({ items: [{ folder }] }) => `folders?folder=${encodeURIComponent(folder)}`;
  expect(await counts('folders')).toEqual(['Music 4']);
  expect(await counts('folders?folder=/')).toEqual(['Music 4']);
  const top = await get(under(await get('folders')));
  expect(top.items).toEqual([{ name: 'é', folder: 'music/é', trackCount: 4, durationMs: 4000, size: 40 }]);
  expect(await counts(under(top))).toEqual(['Disc 2 2', 'Disc 10 1']);
});

test('the query picks albums and artists, and each is counted whole', async () => {
  expect((await get('albums?q=genre:jazz')).items.map(({ title }) => title)).toEqual(['One', 'Two']);
  expect(await counts('artists?genre=Rock')).toEqual(['Bob 2']);
});

test('a query read into JSON finds its tracks, and JSON nested too deep is refused', async () => {
  const { selection } = await get(
    `selection?q=${encodeURIComponent('artist=bob OR genre:"" sort:-album limit:2')}`,
  );
  const search = (json) => api.json('POST', '/api/tracks/search', { as: 'listener', json });
  expect((await search({ selection })).items.map(({ album }) => album)).toEqual(['Two', 'Three']);
  let { condition } = selection;
  for (let depth = 0; depth < 500; depth++) condition = { kind: 'not', of: condition };
  const refusal = await api.call('POST', '/api/tracks/search', { json: { selection: { condition } } });
  expect([refusal.status, await refusal.text()]).toEqual([400, expect.stringContaining('more than 40 deep')]);
});

test('the OpenAPI document describes conditions', async () => {
  const document = await get('openapi.json');
  const references = JSON.stringify(document).match(/(?<="\$ref":")[^"]+/g);
  expect(references).toContain('#/components/schemas/Condition');
  expect(references.filter((reference) => !document.components.schemas[reference.split('/').at(-1)])).toEqual(
    [],
  );
});
