import type { Origin } from '@ledgerline/domain';
import { changeTracks } from '@ledgerline/library';
import { entryIdsOfSource } from '@ledgerline/store';
import type { Store, Transaction } from '@ledgerline/store';
import { ENTRIES_PER_WRITE } from './put-entries';

export async function forgetEntries(tx: Transaction, origin: Origin, ids: readonly string[]): Promise<void> {
  await changeTracks(tx, origin, ids, (track) =>
    track ? [{ type: 'TrackForgotten', data: { path: track.place.path } }] : [],
  );
}

/**
 * Forgets what a feed or a catalogue holds, a batch at a time, and gives the count. `finish` runs in the
 * transaction that leaves it empty, so a removal that is interrupted can be run again.
 */
export async function forgetContents(
  store: Store,
  origin: Origin,
  sourceId: string,
  finish?: (tx: Transaction) => Promise<void>,
): Promise<number> {
  for (let total = 0; ;) {
    const count = await store.write(async (tx) => {
      const ids = await entryIdsOfSource(tx, sourceId, { limit: ENTRIES_PER_WRITE });
      await forgetEntries(tx, origin, ids);
      if (ids.length < ENTRIES_PER_WRITE) await finish?.(tx);
      return ids.length;
    });
    total += count;
    if (count < ENTRIES_PER_WRITE) return total;
  }
}
