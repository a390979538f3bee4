import type { FacetPicks } from '@ledgerline/domain';
import type { TrackFilter } from '@ledgerline/library';
import type { CommandContext } from '../command-context';
import { placeAddress } from '../sources/address';
import { queryOfWords } from './typed-query';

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
