import { trackStream, unique } from '@ledgerline/domain';
import type { Origin, Recorded, TrackEvent, TrackState } from '@ledgerline/domain';
import { appendEvents, loadTracks, streamVersions } from '@ledgerline/store';
import type { Transaction } from '@ledgerline/store';

/** Loads tracks, decides on each as it stands under the write lock, and appends what was decided. */
export async function changeTracks(
  tx: Transaction,
  origin: Origin,
  ids: readonly string[],
  decide: (track: TrackState | undefined, id: string) => TrackEvent[],
): Promise<Recorded[]> {
  const tracks = await loadTracks(tx, ids);
  // A track that was forgotten and is added again, as a Drive file can be, goes on in its old stream.
  const absent = ids.filter((id) => !tracks.has(id)).map(trackStream);
  const versions = absent.length > 0 ? await streamVersions(tx, absent) : undefined;
  const changes = unique(ids).map((id) => {
    const track = tracks.get(id);
    const stream = trackStream(id);
    return {
      stream,
      expectedVersion: track?.version ?? versions?.get(stream) ?? 0,
      events: decide(track, id),
    };
  });
  return appendEvents(tx, origin, changes);
}
