import { join } from 'node:path';
import type { Caller, FacetField } from '@ledgerline/domain';
import { browseFacet, findTracks, totalTracks, type Library, type TrackFilter } from '@ledgerline/library';
import { insertUser } from '@ledgerline/store';
import { startPostgres, tempFolder } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../libs/library/src/library.fixture';
import { artistName, generateTracks } from './generated-tracks';
import { median, report } from './measure';

const TRACKS = 100_000;
const PAGE_SIZE = 100;
const ROUNDS = 21;
const TARGET_MS = 30;
const MEMBER = { id: 'member', name: 'member', role: 'listener' } as const;

/** Gives how many items it found. */
type Work = (library: Library) => Promise<number>;

const find =
  (query: string, caller: Caller = OWNER, offset = 0): Work =>
  async (library) =>
    (await findTracks(library, caller, { query }, PAGE_SIZE, undefined, offset)).items.length;
const facet =
  (field: FacetField, filter: TrackFilter = {}, caller: Caller = OWNER): Work =>
  async (library) =>
    (await browseFacet(library, caller, field, filter, PAGE_SIZE)).items.length;

const CASES: Record<string, Work> = {
  'search, a common word': find('love'),
  'search, two common words': find('love night'),
  'search, a rare word': find(artistName(7).split(' ')[1] ?? ''),
  'search, an absent word': find('xylophone'),
  'search, limited to a source': find('love', MEMBER),
  'facet, limited to a source': facet('artist', {}, MEMBER),
  'jump to track 90,000': find('', OWNER, 90_000),
  'facet, genres': facet('genre'),
  'facet, artists': facet('artist'),
  'facet, albums': facet('album'),
  'facet, albums of a genre': facet('album', { picks: { genre: 'Jazz' } }),
  'facet, genres of a rare word': facet('genre', { query: artistName(7) }),
  'status line': async (library) => (await totalTracks(library, OWNER, {})).trackCount,
  'playlist, top rated': find('rating>=4 sort:-rating'),
  'playlist, most played': find('plays>=1 sort:-plays limit:200'),
  'playlist, recently played': find('played:30d sort:-played'),
  'playlist, recently added': find('added:30d sort:-added'),
  'playlist, nineties rock': find('genre=rock year:1990..1999 -title:live sort:artist,album'),
  'playlist, an hour unplayed': find('(genre=jazz OR genre=blues) -played:1y sort:title limit:1h'),
};

/** These have to read every track. */
const SLOWEST_CASES: Record<string, Work> = {
  'search, two absent letters': find('qx'),
  'facet, genres of a common word': facet('genre', { query: 'love' }),
  'jump to track 90,000 by title': find('sort:title', OWNER, 90_000),
  'playlist, nothing matches': find('year<1900'),
};

async function measure(name: string, url: string): Promise<void> {
  const { library } = await TestLibrary.open({ DATABASE_URL: url });
  const { store } = library;
  await generateTracks(store, TRACKS);
  await store.write((tx) => insertUser(tx, MEMBER, '', ['music']));
  // Autovacuum does this within a minute of a large change.
  if (store.dialect === 'postgresql') await store.fast.execute`VACUUM ANALYZE`;
  console.log(
    `${name}: the first ${PAGE_SIZE} of ${TRACKS.toLocaleString('en')} tracks, median of ${ROUNDS}`,
  );
  for (const [label, work] of Object.entries({ ...CASES, ...SLOWEST_CASES })) {
    const times: number[] = [];
    let found = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const started = performance.now();
      found = await work(library);
      times.push(performance.now() - started);
    }
    if ((found === 0) !== /absent|nothing/.test(label)) throw new Error(`"${label}" found ${found}.`);
    report(label, median(times), 'ms', label in CASES ? TARGET_MS : undefined);
  }
  await library.close();
}

await measure('SQLite', `file:${join(tempFolder(), 'library.db')}`);
const postgres = await startPostgres();
try {
  await measure('Postgres', await postgres.newUrl());
} finally {
  await postgres.stop();
}
