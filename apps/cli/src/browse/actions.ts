import { sizeText, UNKNOWN_NAME } from '@ledgerline/domain';
import type { FacetField } from '@ledgerline/domain';
import { browseFacet, browseFolders, listAlbums, listArtists, totalTracks } from '@ledgerline/library';
import type { TrackFilter } from '@ledgerline/library';
import type { Album, Artist, FacetValue, Database } from '@ledgerline/store';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { table } from '../terminal/table';
import { filterOf } from '../tracks/filter';
import type { FilterFlags } from '../tracks/filter';
import { clockTime } from '../tracks/template';
import { statusLine } from './status-line';

type Action = (command: Command, words: readonly string[], flags: FilterFlags) => Promise<void>;

const PAGE_SIZE = 20_000;

function listing<T>(
  load: (db: Database, filter: TrackFilter) => Promise<T>,
  describe: (result: T) => string[],
): Action {
  return (command, words, flags) =>
    withLibrary(command, 'listener', async (context) => {
      await context.answer(
        await load(context.library.store, await filterOf(context, words, flags)),
        describe,
      );
    });
}

const findAlbums = async (db: Database, holding: TrackFilter): Promise<Album[]> =>
  (await listAlbums(db, holding.userId ?? null, { holding })).items;
const findArtists = async (db: Database, holding: TrackFilter): Promise<Artist[]> =>
  (await listArtists(db, holding.userId ?? null, { holding })).items;

export const albums = listing(findAlbums, (all) =>
  table(
    ['ID', 'ARTIST', 'ALBUM', 'YEAR', 'TRACKS', 'TIME'],
    all.map((album) => [
      album.id,
      album.artist,
      album.title,
      album.year,
      album.trackCount,
      clockTime(album.durationMs),
    ]),
  ),
);

export const artists = listing(findArtists, (all) =>
  table(
    ['ID', 'ARTIST', 'ALBUMS', 'TRACKS'],
    all.map((artist) => [artist.id, artist.name, artist.albumCount, artist.trackCount]),
  ),
);

export const folders = listing(browseFolders, (all) =>
  table(
    ['FOLDER', 'TRACKS', 'TIME', 'SIZE'],
    all.map((folder) => [
      folder.name,
      folder.trackCount,
      clockTime(folder.durationMs),
      sizeText(folder.size),
    ]),
  ),
);

export const totals = listing(totalTracks, (sums) => [statusLine(sums)]);

export function facet(
  command: Command,
  field: FacetField,
  words: readonly string[],
  flags: FilterFlags,
): Promise<void> {
  const load = async (db: Database, filter: TrackFilter, cursor?: string): Promise<FacetValue[]> => {
    const { items, nextCursor } = await browseFacet(db, field, filter, PAGE_SIZE, cursor);
    return nextCursor === null ? items : items.concat(await load(db, filter, nextCursor));
  };
  return listing(load, (all) =>
    table(
      [field.toUpperCase(), 'TRACKS'],
      all.map(({ value, trackCount }) => [value ?? `(${UNKNOWN_NAME})`, trackCount]),
    ),
  )(command, words, flags);
}
