import { affectsFiling, batchUndoneBy, evolveTrack, trackStream, unique } from '@ledgerline/domain';
import type { Origin, Recorded, StreamChange, TrackEvent, TrackState } from '@ledgerline/domain';
import {
  appendEvents,
  changesOfRefiling,
  decideRefiling,
  loadTracks,
  streamVersions,
} from '@ledgerline/store';
import type { TrackChange, Transaction } from '@ledgerline/store';

/**
 * Loads tracks, decides on each as it stands under the write lock, and appends what was decided, with what
 * keeps the ids of their albums and artists. Gives the events that `decide` made.
 */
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
  const [at, { actor, batch }] = [new Date().toISOString(), origin];
  const changes: StreamChange[] = [];
  const outcomes: TrackChange[] = [];
  for (const id of unique(ids)) {
    const [before, stream] = [tracks.get(id), trackStream(id)];
    const events = decide(before, id);
    changes.push({ stream, expectedVersion: before?.version ?? versions?.get(stream) ?? 0, events });
    const after = events.reduce<TrackState | undefined>(
      (track, event) =>
        evolveTrack(track, Object.assign({ position: 0, stream, version: 0, at, actor, batch }, event)),
      before,
    );
    if (after && after !== before && affectsFiling(before, after)) outcomes.push({ before, after });
  }
  const isUndo = changes.some(({ events }) => events.some(batchUndoneBy));
  const refiling = await decideRefiling(tx, outcomes, isUndo ? 'undo' : 'change');
  const recorded = await appendEvents(tx, origin, [
    ...changes,
    ...(await changesOfRefiling(tx, refiling, changes)),
  ]);
  return recorded.filter(({ type }) => type !== 'TrackFiled' && type !== 'IdForwarded');
}
