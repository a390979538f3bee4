import type { Origin, TrackState } from '@ledgerline/domain';
import { changeTracks } from '@ledgerline/library';
import { withSheetLease } from '@ledgerline/sheet';
import { withScanLease } from '@ledgerline/sources';
import { dropTrackRecords } from '@ledgerline/store';
import type { LeaseOptions, Store, Transaction } from '@ledgerline/store';

export const TRACKS_PER_FORGETTING = 250;

/** A scan or a sync under way would go on with tracks that are no longer there. */
export function whileNothingAddsTracks<T>(
  store: Store,
  options: LeaseOptions,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return withScanLease(store, options, (signal) => withSheetLease(store, { ...options, signal }, work));
}

/** Gives how many of the tracks were there to forget. */
export async function forgetTracks(tx: Transaction, origin: Origin, ids: readonly string[]): Promise<number> {
  const forgotten: TrackState[] = [];
  await changeTracks(tx, origin, ids, (track) => {
    if (!track) return [];
    forgotten.push(track);
    return [{ type: 'TrackForgotten', data: { path: track.place.path } }];
  });
  await dropTrackRecords(tx, forgotten);
  return forgotten.length;
}
