import { DEFAULT_DUPLICATE_SECONDS, groupDuplicates, userIdOf } from '@ledgerline/domain';
import type { Actor, DuplicateReason, DuplicateSet } from '@ledgerline/domain';
import { viewTracks } from '@ledgerline/library';
import type { Track } from '@ledgerline/library';
import { allowedSourceIds, loadDuplicateCandidates } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';

export interface DuplicateGroup {
  reason: DuplicateReason;
  /** The best copy first. */
  tracks: Track[];
}

/** Gives ids only, so that a caller can show any number of groups a page at a time. */
export async function findDuplicates(
  db: Database,
  seconds = DEFAULT_DUPLICATE_SECONDS,
  userId: string | null = null,
): Promise<DuplicateSet[]> {
  const allowed = await allowedSourceIds(db, userId);
  return groupDuplicates(await loadDuplicateCandidates(db, allowed), seconds * 1000);
}

export async function viewDuplicates(
  db: Database,
  actor: Actor,
  sets: readonly DuplicateSet[],
): Promise<DuplicateGroup[]> {
  const tracks = await viewTracks(
    db,
    sets.flatMap((set) => set.ids),
    userIdOf(actor),
  );
  const byId = new Map(tracks.map((track) => [track.id, track]));
  return sets
    .map(({ reason, ids }) => ({ reason, tracks: ids.flatMap((id) => byId.get(id) ?? []) }))
    .filter((group) => group.tracks.length > 1);
}
