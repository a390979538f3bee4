import { actorOf, allowsTrack, conflict, invalid, newBatch, quoted, type Origin } from '@ledgerline/domain';
import { listAccounts, loadTracks, type Transaction } from '@ledgerline/store';
import { getTrack, requireTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';
import { forEditors } from '../use-case';
import { mergeTracks } from './merge-tracks';

export interface MergeOutcome {
  track: Track;
  /** What `undo` takes; null when they were one track already. */
  batch: string | null;
}

export const merge = forEditors(
  ({ store }, caller, keep: string, others: readonly string[]): Promise<MergeOutcome> => {
    if (others.every((id) => id === keep)) {
      throw invalid('A track cannot be merged with itself. Name the track to keep, and at least one other.');
    }
    const origin = newBatch(actorOf(caller));
    return store.write(async (tx) => {
      const [keepId = '', ...ids] = await requireTracks(tx, [keep, ...others], caller.id);
      const otherIds = ids.filter((id) => id !== keepId);
      if (otherIds.length > 0) await mergeByHand(tx, origin, keepId, otherIds);
      return {
        track: await getTrack(tx, keepId, caller.id),
        batch: otherIds.length > 0 ? origin.batch : null,
      };
    });
  },
);

/** A missing track goes on with the file of the first other that has one. Nobody may lose a song that they can play. */
export async function mergeByHand(
  tx: Transaction,
  origin: Origin,
  keepId: string,
  otherIds: readonly string[],
  undoes?: string,
): Promise<void> {
  const ids = [keepId, ...otherIds];
  const loaded = await loadTracks(tx, ids);
  const tracks = ids.flatMap((id) => loaded.get(id) ?? []);
  if (tracks.some(({ type = 'song' }) => type !== 'song')) {
    throw invalid('Only songs can be merged. Leave out stations, podcasts and catalogue tracks.');
  }
  const [playing, ...hidden] = tracks.filter(({ status }) => status === 'present');
  const limits = (await listAccounts(tx)).flatMap(({ role, sourceIds }) =>
    role === 'admin' ? [] : [sourceIds],
  );
  const needed = hidden.find((copy) =>
    limits.some((allowed) => playing && allowsTrack(allowed, copy) && !allowsTrack(allowed, playing)),
  );
  if (needed) {
    throw conflict(
      `A member can reach ${quoted(needed.place.path)} but not the copy to keep, and would lose the song. Keep that copy instead, or have an admin give them both sources.`,
    );
  }
  await mergeTracks(tx, origin, keepId, otherIds, { takeFile: playing?.id !== keepId, undoes });
}
