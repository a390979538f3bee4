import { DEFAULT_DUPLICATE_SECONDS, groupDuplicates } from '@ledgerline/domain';
import type { DuplicateReason, DuplicateSet } from '@ledgerline/domain';
import { forListeners, viewTracks, type Track } from '@ledgerline/library';
import { allowedSourceIds, loadDuplicateCandidates } from '@ledgerline/store';

export interface DuplicateGroup {
  reason: DuplicateReason;
  /** The best copy first. */
  tracks: Track[];
}

/** Gives ids only, so that a caller can show any number of groups a page at a time. */
export const findDuplicates = forListeners(
  async ({ store }, caller, seconds: number = DEFAULT_DUPLICATE_SECONDS): Promise<DuplicateSet[]> => {
    const allowed = await allowedSourceIds(store, caller.id);
    return groupDuplicates(await loadDuplicateCandidates(store, allowed), seconds * 1000);
  },
);

export const viewDuplicates = forListeners(
  async ({ store }, caller, sets: readonly DuplicateSet[]): Promise<DuplicateGroup[]> => {
    const tracks = await viewTracks(
      store,
      sets.flatMap((set) => set.ids),
      caller.id,
    );
    const byId = new Map(tracks.map((track) => [track.id, track]));
    return sets
      .map(({ reason, ids }) => ({ reason, tracks: ids.flatMap((id) => byId.get(id) ?? []) }))
      .filter((group) => group.tracks.length > 1);
  },
);
