import { quoted, type FacetPicks } from '@ledgerline/domain';
import { findNearNames, findTracks, type TrackFilter } from '@ledgerline/library';
import { action, type CommandContext } from '../command-context';
import { placeAddress } from '../sources/address';
import { print, tell } from '../terminal/output';
import { CSV_LISTING, JSON_LISTING, M3U_LISTING, tableListing, templateListing } from './listings';
import type { Listing } from './listings';
import { queryOfWords } from './typed-query';

export interface FindFlags extends FilterFlags {
  sort?: string;
  limit?: number;
  csv?: boolean;
  m3u?: boolean;
  format?: string;
}

const PAGE_SIZE = 5000;

export const find = action(async (context, words: readonly string[], flags: FindFlags) => {
  const { library, caller, json } = context;
  const listing = json ? JSON_LISTING : listingFor(flags);
  const filter = { ...(await filterOf(context, words, flags)), sort: flags.sort };
  const limit = flags.limit ?? Infinity;
  let total = 0;
  let cursor: string | undefined;
  do {
    const page = await findTracks(library, caller, filter, Math.min(PAGE_SIZE, limit - total), cursor);
    await print(listing.page(page.items, total === 0));
    total += page.items.length;
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined && total < limit);
  await print(listing.end(total));
  if (total > 0 || json) return;
  const near = (await findNearNames(library, caller, filter.query ?? '')).map(({ name }) => quoted(name));
  tell(`No track matches.${near.length > 0 ? ` Did you mean ${near.join(' or ')}?` : ''}`);
});

function listingFor({ csv, m3u, format }: FindFlags): Listing {
  if (format !== undefined) return templateListing(format);
  return csv ? CSV_LISTING : m3u ? M3U_LISTING : tableListing();
}

export interface FilterFlags extends FacetPicks {
  all?: boolean;
  folder?: string;
  exact?: boolean;
  ignoreCase?: boolean;
  caseSensitive?: boolean;
}

export async function filterOf(
  { library, caller }: CommandContext,
  words: readonly string[],
  flags: FilterFlags,
): Promise<TrackFilter> {
  const { genre, artist, album } = flags;
  return {
    query: queryOfWords(words, flags.exact),
    folder: flags.folder === undefined ? undefined : await placeAddress(library, caller, flags.folder),
    picks: { genre, artist, album },
    whole: flags.exact,
    caseSensitive: flags.caseSensitive ?? (flags.exact && !flags.ignoreCase),
    includeMissing: flags.all,
  };
}
