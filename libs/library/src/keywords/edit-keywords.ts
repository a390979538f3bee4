import { checkKeywords, newBatch, userIdOf } from '@ledgerline/domain';
import type { Actor, KeywordChange } from '@ledgerline/domain';
import { loadTracks } from '@ledgerline/store';
import type { Store } from '@ledgerline/store';
import { requireTracks } from '../tracks/require-tracks';
import { changeKeywords } from './change-keywords';

export interface KeywordsOutcome {
  items: { trackId: string; keywords: string[] }[];
  /** What `undo` takes; null when nothing changed. */
  batch: string | null;
}

export async function editKeywords(
  store: Store,
  actor: Actor,
  given: readonly string[],
  change: KeywordChange,
): Promise<KeywordsOutcome> {
  checkKeywords(change.add ?? []);
  const origin = newBatch(actor);
  return store.write(async (tx) => {
    const trackIds = [...new Set(await requireTracks(tx, given, userIdOf(actor)))];
    const changes = trackIds.map((trackId) => ({ ...change, trackId }));
    const changed = await changeKeywords(tx, origin, changes);
    const tracks = await loadTracks(tx, trackIds);
    return {
      items: trackIds.map((trackId) => ({ trackId, keywords: tracks.get(trackId)?.keywords ?? [] })),
      batch: changed > 0 ? origin.batch : null,
    };
  });
}
