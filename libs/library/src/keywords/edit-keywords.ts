import { actorOf, checkKeywords, newBatch } from '@ledgerline/domain';
import type { KeywordChange } from '@ledgerline/domain';
import { countKeywords, loadTracks } from '@ledgerline/store';
import { requireTracks } from '../tracks/require-tracks';
import { useCase } from '../use-case';
import { changeKeywords } from './change-keywords';

export interface KeywordsOutcome {
  items: { trackId: string; keywords: string[] }[];
  /** What `undo` takes; null when nothing changed. */
  batch: string | null;
}

export const editKeywords = useCase(
  'editor',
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

export const listKeywords = useCase('listener', ({ store }, caller) => countKeywords(store, caller.id));
