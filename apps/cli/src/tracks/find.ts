import { userIdOf } from '@ledgerline/domain';
import { findTracks } from '@ledgerline/library';
import type { TrackFilter } from '@ledgerline/library';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { placeAddress } from '../sources/address';
import { print, tell } from '../terminal/output';
import { CSV_LISTING, JSON_LISTING, M3U_LISTING, tableListing, templateListing } from './listings';
import type { Listing } from './listings';

export interface FindFlags {
  all?: boolean;
  sort?: string;
  folder?: string;
  exact?: boolean;
  ignoreCase?: boolean;
  caseSensitive?: boolean;
  limit?: number;
  csv?: boolean;
  m3u?: boolean;
  format?: string;
}

const PAGE_SIZE = 5000;

export function find(command: Command, words: readonly string[], flags: FindFlags): Promise<void> {
  return withLibrary(command, 'listener', async ({ library, actor, json }) => {
    const listing = json ? JSON_LISTING : listingFor(flags);
    const filter: TrackFilter = {
      query: words.map((word) => requoted(word, flags.exact ?? false)).join(' '),
      sort: flags.sort,
      folder: flags.folder === undefined ? undefined : await placeAddress(library.store, flags.folder),
      whole: flags.exact,
      caseSensitive: flags.caseSensitive ?? (flags.exact && !flags.ignoreCase),
      includeMissing: flags.all,
      userId: userIdOf(actor),
    };
    const limit = flags.limit ?? Infinity;
    let total = 0;
    let cursor: string | undefined;
    do {
      const page = await findTracks(library.store, filter, Math.min(PAGE_SIZE, limit - total), cursor);
      await print(listing.page(page.items, total === 0));
      total += page.items.length;
      cursor = page.nextCursor ?? undefined;
    } while (cursor !== undefined && total < limit);
    await print(listing.end(total));
    if (total === 0 && !json) tell('No track matches.');
  });
}

/**
 * The shell has taken the quotes from `artist="the band"`. Where the whole field must match, they are put
 * back, since no single word of it could.
 */
function requoted(word: string, exact: boolean): string {
  const [, field = '', value = word] = /^(-?[a-z_]+[:=])(.*)$/is.exec(word) ?? [];
  const isOneValue = /\s/.test(value) && !/"|\s-?[a-z_]+[:=<>]\S/i.test(value);
  return isOneValue && (exact || field.endsWith('=')) ? `${field}"${value.replaceAll('\\', '\\\\')}"` : word;
}

function listingFor({ csv, m3u, format }: FindFlags): Listing {
  if (format !== undefined) return templateListing(format);
  return csv ? CSV_LISTING : m3u ? M3U_LISTING : tableListing();
}
