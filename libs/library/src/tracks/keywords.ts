import { actorOf, checkKeywords, decideKeywords, groupBy, newBatch } from '@ledgerline/domain';
import type { KeywordChange, Origin } from '@ledgerline/domain';
import { countKeywords, loadTracks, type Transaction } from '@ledgerline/store';
import { forEditors, forListeners } from '../use-case';
import { changeTracks } from './change-tracks';
import { requireTracks } from './find-tracks';

export interface KeywordsOutcome {
  items: { trackId: string; keywords: string[] }[];
  /** What `undo` takes; null when nothing changed. */
  batch: string | null;
}

export const editKeywords = forEditors(
  async ({ store }, caller, given: readonly string[], change: KeywordChange): Promise<KeywordsOutcome> => {
    checkKeywords(change.add ?? []);
    const origin = newBatch(actorOf(caller));
    return store.write(async (tx) => {
      const trackIds = [...new Set(await requireTracks(tx, given, caller.id))];
      const changes = trackIds.map((trackId) => ({ ...change, trackId }));
      const changed = await changeKeywords(tx, origin, changes);
      const tracks = await loadTracks(tx, trackIds);
      return {
        items: trackIds.map((trackId) => ({ trackId, keywords: tracks.get(trackId)?.keywords ?? [] })),
        batch: changed > 0 ? origin.batch : null,
      };
    });
  },
);

export const listKeywords = forListeners(({ store }, caller) => countKeywords(store, caller.id));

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
