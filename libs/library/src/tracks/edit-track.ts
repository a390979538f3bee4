import { actorOf, decideEdit, newBatch, parseEdit, trackStream, unique } from '@ledgerline/domain';
import type { Origin, Recorded, TrackEvent, TrackState } from '@ledgerline/domain';
import { appendEvents, loadTracks, streamVersions, type Transaction } from '@ledgerline/store';
import { forEditors } from '../use-case';
import { getTrack } from './find-tracks';
import type { Track } from './track-view';

export interface EditOutcome {
  track: Track;
  /** What `undo` takes; null when the track already had those values. */
  batch: string | null;
}

export const editTrack = forEditors(
  async ({ store }, caller, id: string, fields: Readonly<Record<string, unknown>>): Promise<EditOutcome> => {
    const changes = parseEdit(fields);
    const origin = newBatch(actorOf(caller));
    const trackId = (await getTrack(store, id, caller.id)).id;
    return store.write(async (tx) => {
      const events = await changeTracks(tx, origin, [trackId], (track) =>
        track ? decideEdit(track, changes) : [],
      );
      return {
        track: await getTrack(tx, trackId, caller.id),
        batch: events.length > 0 ? origin.batch : null,
      };
    });
  },
);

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
