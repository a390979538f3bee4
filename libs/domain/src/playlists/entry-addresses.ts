import { LedgerlineError } from '../errors';
import type { PlaylistState } from './playlist';

/** One entry by its id or by its position from 1, or every entry of a track. */
export type EntryAddress = { entryId: number } | { position: number } | { trackId: string };

/** Where entries go: before another one (null is the end), or so that the first has this position. */
export type EntryTarget = { before: number | null } | { position: number };

export function entryIdsAt({ name, entries }: PlaylistState, addresses: readonly EntryAddress[]): number[] {
  return addresses.flatMap((address) => {
    if ('entryId' in address) return address.entryId;
    const found =
      'position' in address
        ? entries.filter((_, index) => index + 1 === address.position)
        : entries.filter((entry) => entry.trackId === address.trackId);
    if (found.length > 0) return found.map((entry) => entry.id);
    const what =
      'position' in address ? `position ${address.position}` : `track ${JSON.stringify(address.trackId)}`;
    throw new LedgerlineError(
      'not-found',
      `"${name}" has no ${what}. "ledgerline playlist show NAME --all" lists it.`,
    );
  });
}

/** A position past the end is the end. */
export function entryIdAfter(
  playlist: PlaylistState,
  target: EntryTarget,
  moving: readonly number[],
): number | null {
  if ('before' in target) return target.before;
  const leaving = new Set(moving);
  return playlist.entries.filter((entry) => !leaving.has(entry.id))[target.position - 1]?.id ?? null;
}
