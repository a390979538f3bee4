import { sizeText, UNKNOWN_NAME, type Caller, type FacetField } from '@ledgerline/domain';
import {
  browseAlbums,
  browseArtists,
  browseContributors,
  browseFacet,
  browseFolders,
  totalTracks,
} from '@ledgerline/library';
import type { Album, Artist, FacetValue, Library, Totals, TrackFilter } from '@ledgerline/library';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { table } from '../terminal/table';
import { filterOf, type FilterFlags } from './find';
import { clockTime } from './template';

type Action = (command: Command, words: readonly string[], flags: FilterFlags) => Promise<void>;

const PAGE_SIZE = 20_000;

function listing<T>(
  load: (library: Library, caller: Caller, filter: TrackFilter) => Promise<T>,
  describe: (result: T) => string[],
): Action {
  return (command, words, flags) =>
    withLibrary(command, async (context) => {
      await context.answer(
        await load(context.library, context.caller, await filterOf(context, words, flags)),
        describe,
      );
    });
}

const findAlbums = async (library: Library, caller: Caller, holding: TrackFilter): Promise<Album[]> =>
  (await browseAlbums(library, caller, { holding })).items;
const findArtists = async (library: Library, caller: Caller, holding: TrackFilter): Promise<Artist[]> =>
  (await browseArtists(library, caller, { holding })).items;

export const albums = listing(findAlbums, (all) =>
  table(
    ['ID', 'ARTIST', 'ALBUM', 'YEAR', 'TRACKS', 'TIME', 'EDITION'],
    all.map((album) => [
      album.id,
      album.artist,
      album.title,
      album.year,
      album.trackCount,
      clockTime(album.durationMs),
      album.edition,
    ]),
  ),
);

export const artists = listing(findArtists, (all) =>
  table(
    ['ID', 'ARTIST', 'ALBUMS', 'TRACKS'],
    all.map((artist) => [artist.id, artist.name, artist.albumCount, artist.trackCount]),
  ),
);

export const composers = listing(
  (library, caller, filter) => browseContributors(library, caller, 'composer', filter),
  (all) =>
    table(
      ['COMPOSER', 'ALBUMS', 'TRACKS'],
      all.map(({ name, albumCount, trackCount }) => [name, albumCount, trackCount]),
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
  const load = async (
    library: Library,
    caller: Caller,
    filter: TrackFilter,
    cursor?: string,
  ): Promise<FacetValue[]> => {
    const { items, nextCursor } = await browseFacet(library, caller, field, filter, PAGE_SIZE, cursor);
    return nextCursor === null ? items : items.concat(await load(library, caller, filter, nextCursor));
  };
  return listing(load, (all) =>
    table(
      [field.toUpperCase(), 'TRACKS'],
      all.map(({ value, trackCount }) => [value ?? `(${UNKNOWN_NAME})`, trackCount]),
    ),
  )(command, words, flags);
}

/** Such as `1,204 tracks, 3 days 2 hours 41 minutes, 9.4 GB`. */
export function statusLine({ trackCount, durationMs, size }: Totals): string {
  const counted = (count: number, noun: string): string =>
    `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
  const minutes = Math.floor(durationMs / 60_000);
  const parts = Object.entries({
    day: Math.floor(minutes / 1440),
    hour: Math.floor(minutes / 60) % 24,
    minute: minutes % 60,
  })
    .filter(([, count]) => count > 0)
    .map(([noun, count]) => counted(count, noun));
  const length = parts.join(' ') || counted(Math.floor(durationMs / 1000), 'second');
  return [counted(trackCount, 'track'), length, sizeText(size)].join(', ');
}
