import { decideKeywords, groupBy } from '@ledgerline/domain';
import type { KeywordChange, Origin } from '@ledgerline/domain';
import type { Transaction } from '@ledgerline/store';
import { changeTracks } from '../tracks/change-tracks';

/** Counts the tracks that changed. Unknown tracks are passed over. */
export async function changeKeywords(
  tx: Transaction,
  origin: Origin,
  changes: readonly (KeywordChange & { trackId: string })[],
): Promise<number> {
  const byTrack = groupBy(changes, (change) => change.trackId);
  const events = await changeTracks(tx, origin, [...byTrack.keys()], (track, id) => {
    const wanted = byTrack.get(id) ?? [];
    const add = wanted.flatMap((change) => change.add ?? []);
    const remove = wanted.flatMap((change) => change.remove ?? []);
    return track ? decideKeywords(track, { add, remove }) : [];
  });
  return events.length;
}
