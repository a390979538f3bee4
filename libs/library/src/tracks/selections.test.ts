import {
  COMPARISONS,
  fieldsOfKind,
  FOLDINGS,
  formatSelection,
  isWordField,
  LIMIT_UNITS,
  newBatch,
  parseSelection,
  QUERY_FIELDS,
  readSelection,
  TEXT_MATCHES,
  wholeMatchOf,
} from '@ledgerline/domain';
import { rebuildReadModels, verifyReadModels } from '@ledgerline/store';
import { describeOnBothDatabases } from '@ledgerline/testing';
import fc from 'fast-check';
import { listener, OWNER, TestLibrary } from '../library.fixture';
import { changeTracks } from './change-tracks';
import { evaluate } from './evaluator.fixture';
import { browseFacet, findTracks, selectTrackIds, totalTracks, viewTracks } from './find-tracks';
import { LISTENER, seedTracks } from './seeded-tracks.fixture';

const from = fc.constantFrom;
const TEXTS = [
  'Rock',
  'rock',
  'Rock; Pop',
  'Pop',
  'AC/DC',
  'acdc',
  "Don't",
  'Björk 2',
  'bjork 10',
  'Straße',
  '100% _',
  'say "hi"',
  'a\\b',
  '東京事変',
  '𝄞 clef',
  'OR',
  '(Live) -x',
  'Unknown',
];
const NUMBERS = [0, 1, 2, 4.5, 5, 1999, 2004, 90_000, 90_500, 200_000];
const TIMES = ['2004-01-01T00:00:00.000Z', '2004-02-29T23:59:59.999Z', '2019-06-01T12:00:00.000Z'];
const FOLDERS = ['a', 'a/b', 'a b', 'é'];
const text = from(...TEXTS);
const whole = from(...NUMBERS.filter(Number.isInteger));
const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys });

const TRACKS = fc.sample(
  some(
    {
      path: fc.tuple(from(...FOLDERS), text).map((parts) => parts.join('/')),
      tags: some(
        {
          ...Object.fromEntries(
            ['title', 'artist', 'album', 'albumArtist', 'genre', 'composer', 'comment'].map((field) => [
              field,
              text,
            ]),
          ),
          year: from(1999, 2004),
          date: from('2004-02-29'),
          trackNumber: from(0, 1, 2),
          discNumber: from(0, 1, 2),
          durationMs: whole,
          bpm: from(4.5, 5),
          compilation: fc.boolean(),
        },
        ['compilation'],
      ),
      audio: some({ codec: from('mp3', 'flac'), bitrate: whole, lossless: fc.boolean() }),
      size: whole,
      type: from(undefined, undefined, undefined, 'radio', 'podcast-episode'),
      missing: from(false, false, true),
      addedAt: from(...TIMES),
      keywords: fc.uniqueArray(text, { maxLength: 3 }),
      rating: from(1, 4.5, 5),
      starred: fc.boolean(),
      plays: from(1, 2, 5),
      playedAt: from(...TIMES),
    },
    ['path', 'tags'],
  ),
  { seed: 4, numRuns: 80 },
);

const comparison = from(...COMPARISONS);
const node = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields }, { noNullPrototype: true });
const fieldOf = (kind) => from(...fieldsOfKind(kind));
const anyField = from(...Object.keys(QUERY_FIELDS));
const part = fc
  .tuple(text, fc.nat(3), fc.nat(6))
  .map(([all, start, end]) => [...all].slice(start, end).join(''));
const textLeaf = node('text', {
  field: fieldOf('text'),
  match: from(...TEXT_MATCHES),
  text: fc.oneof(text, part, from('/music/a')),
  folding: from(...FOLDINGS),
}).filter(
  ({ field, match, folding }) =>
    (folding !== 'rhythmbox' || isWordField(field)) && (match !== 'names' || match === wholeMatchOf(field)),
);
const leaf = fc.oneof(
  { arbitrary: textLeaf, weight: 6 },
  node('keyword', { keyword: text, folding: from('folded', 'exact') }),
  node('code', { field: from('type'), comparison, code: from('song', 'radio') }),
  node('code', { field: from('category'), comparison, code: from('normal', 'stream') }),
  node('code', {
    field: from('id', 'status', 'codec', 'albumId'),
    comparison,
    code: from('t5', 'missing', 'mp3'),
  }),
  { arbitrary: node('number', { field: fieldOf('number'), comparison, value: from(...NUMBERS) }), weight: 3 },
  node('time', {
    field: fieldOf('time'),
    comparison,
    at: from('2004', '2004-02', '2004-02-29', '2019-06-01'),
  }),
  node('recent', { field: fieldOf('time'), seconds: from(3600, 15 * 365 * 86_400) }),
  node('flag', { field: fieldOf('flag'), value: fc.boolean() }),
  node('blank', { field: anyField }),
  node('folder', { sourceId: from('music', 'other'), path: from('', ...FOLDERS) }),
);
const nested = (depth) =>
  depth === 0
    ? leaf
    : fc.oneof(
        leaf,
        node('not', { of: nested(depth - 1) }),
        node('all', { of: fc.array(nested(depth - 1), { maxLength: 2 }) }),
        node('any', { of: fc.array(nested(depth - 1), { maxLength: 3 }) }),
      );
const selections = some(
  {
    // Naming the type keeps every kind of entry in play.
    condition: nested(3).map((condition) => ({
      kind: 'all',
      of: [condition, { kind: 'not', of: { kind: 'blank', field: 'type' } }],
    })),
    sort: fc.uniqueArray(
      some({ field: anyField, descending: fc.boolean(), rules: from('rhythmbox') }, ['field', 'descending']),
      {
        maxLength: 3,
        selector: ({ field }) => field,
      },
    ),
    limit: some({ unit: from(...LIMIT_UNITS), value: from(1, 20, 500, 500_000) }, ['unit', 'value']),
  },
  ['condition', 'sort'],
).map((selection) => readSelection(JSON.parse(JSON.stringify(selection))));

const idsOf = (tracks) => tracks.map(({ id }) => id);

describeOnBothDatabases('selections', (database) => {
  const filter = { includeMissing: true };
  let library, store;
  let tracks;
  const readAll = async () =>
    (await findTracks(library, listener(LISTENER), { ...filter, query: '-type:""' }, 1000)).items;
  beforeAll(async () => {
    ({ library } = await TestLibrary.open({ DATABASE_URL: await database.newUrl() }));
    ({ store } = library);
    await seedTracks(store, TRACKS);
    tracks = await readAll();
  });
  afterAll(() => library.close());

  const holdsToEvaluator = (seed, numRuns) =>
    fc.assert(
      fc.asyncProperty(selections, async (selection) => {
        expect(await selectTrackIds(store, selection, LISTENER, filter)).toEqual(
          idsOf(evaluate(selection, tracks)),
        );
      }),
      { seed, numRuns },
    );

  test('the SQL gives what the plain evaluator does', () => holdsToEvaluator(1, 300));

  test('the pages and the totals are those of the whole', () =>
    fc.assert(
      fc.asyncProperty(selections, async (selection) => {
        const paged = [];
        let cursor;
        do {
          const page = await findTracks(library, listener(LISTENER), { ...filter, selection }, 17, cursor);
          paged.push(...page.items);
          cursor = page.nextCursor;
        } while (cursor);
        expect(idsOf(paged)).toEqual(idsOf(evaluate(selection, tracks)));
        const sum = (field) => paged.reduce((total, track) => total + track[field], 0);
        expect(await totalTracks(library, listener(LISTENER), { ...filter, selection })).toEqual({
          trackCount: paged.length,
          durationMs: sum('durationMs'),
          size: sum('size'),
        });
      }),
      { seed: 2, numRuns: 40 },
    ));

  test('a selection means the same after it is spelt out as text', () =>
    fc.assert(
      fc.property(selections, (selection) => {
        const reread = readSelection(parseSelection(formatSelection(selection)));
        expect(idsOf(evaluate(reread, tracks))).toEqual(idsOf(evaluate(selection, tracks)));
      }),
      { seed: 3, numRuns: 150 },
    ));

  test('the largest and the deepest selections that are allowed run', async () => {
    const title = (index) => ({
      kind: 'text',
      field: 'title',
      text: index === 0 ? 'straße' : `number ${index}`,
    });
    const wide = { kind: 'any', of: Array.from({ length: 799 }, (_, index) => title(index)) };
    let deep = title(0);
    for (let depth = 1; depth < 40; depth++)
      deep =
        depth % 2
          ? { kind: 'any', of: [title(depth), deep] }
          : { kind: 'all', of: [{ ...title(0), text: 'tra' }, deep] };
    const expected = await selectTrackIds(store, parseSelection('title:strasse'), LISTENER);
    expect(expected).not.toEqual([]);
    for (const condition of [wide, deep])
      expect(await selectTrackIds(store, readSelection({ condition }), LISTENER)).toEqual(expected);
  });

  test("ratings and plays are each user's own", async () => {
    const liked = parseSelection('rating>=1 OR plays>0 OR starred:yes');
    const ids = (await selectTrackIds(store, liked, LISTENER)).reverse();
    expect(ids).not.toEqual([]);
    expect(await selectTrackIds(store, liked, 'another')).toEqual([]);
    expect(await viewTracks(store, ['gone', ...ids, ids[0]], 'another')).toMatchObject(
      [...ids, ids[0]].map((id) => ({ id, rating: null, starred: false, playCount: 0, lastPlayedAt: null })),
    );
  });

  test('the word index and the facet counts follow changes, a rebuild and a vacuum', async () => {
    const changes = [
      { type: 'TrackForgotten', data: { path: '' } },
      { type: 'TrackWentMissing', data: { path: '' } },
      { type: 'TrackReturned', data: { path: '' } },
      {
        type: 'MetadataEdited',
        data: { changes: { title: 'Straße', genre: 'Pop', durationMs: 7 }, previous: {} },
      },
    ];
    await store.write((tx) =>
      changeTracks(tx, newBatch('scanner'), idsOf(tracks).slice(20), (_, id) => [changes[id.slice(1) % 4]]),
    );
    await store.prisma.$executeRawUnsafe('VACUUM');
    tracks = await readAll();
    await holdsToEvaluator(5, 50);
    for (const field of ['genre', 'artist', 'album']) {
      // A query that every track matches has the tracks counted afresh.
      expect(await browseFacet(library, OWNER, field, {}, 100)).toEqual(
        await browseFacet(library, OWNER, field, { query: 'plays>=0' }, 100),
      );
    }
    expect(await totalTracks(library, OWNER, {})).toEqual(
      await totalTracks(library, OWNER, { query: 'plays>=0' }),
    );
    expect(await verifyReadModels(store)).toMatchObject({ differences: [] });
    await rebuildReadModels(store);
    await holdsToEvaluator(6, 50);
  });
});
