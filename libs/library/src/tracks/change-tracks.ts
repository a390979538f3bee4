import { trackStream, unique } from '@ledgerline/domain';
import type { Origin, Recorded, TrackEvent, TrackState } from '@ledgerline/domain';
import { appendEvents, loadTracks } from '@ledgerline/store';
import type { Transaction } from '@ledgerline/store';

/** Loads tracks, decides on each as it stands under the write lock, and appends what was decided. */
export async function changeTracks(
  tx: Transaction,
  origin: Origin,
  ids: readonly string[],
  decide: (track: TrackState | undefined, id: string) => TrackEvent[],
): Promise<Recorded[]> {
  const tracks = await loadTracks(tx, ids);
  const changes = unique(ids).map((id) => {
    const track = tracks.get(id);
    return { stream: trackStream(id), expectedVersion: track?.version ?? 0, events: decide(track, id) };
  });
  return appendEvents(tx, origin, changes);
}
