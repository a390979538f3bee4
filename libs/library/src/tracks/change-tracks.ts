import { affectsFiling, evolveTrack, formerIdStream, trackStream, unique } from '@ledgerline/domain';
import type {
  LibraryEvent,
  Origin,
  Recorded,
  Refiling,
  StreamChange,
  TrackEvent,
  TrackState,
} from '@ledgerline/domain';
import { appendEvents, decideRefiling, loadTracks, streamVersions } from '@ledgerline/store';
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
  const at = new Date().toISOString();
  const changes: StreamChange[] = [];
  const outcomes: TrackChange[] = [];
  for (const id of unique(ids)) {
    const [before, stream] = [tracks.get(id), trackStream(id)];
    const events = decide(before, id);
    changes.push({ stream, expectedVersion: before?.version ?? versions?.get(stream) ?? 0, events });
    const envelope = { position: 0, stream, version: 0, at, ...origin };
    const after = events.reduce<TrackState | undefined>(
      (track, event) => evolveTrack(track, { ...envelope, ...event }),
      before,
    );
    if (after && after !== before && affectsFiling(before, after)) outcomes.push({ before, after });
  }
  const refiling = await decideRefiling(tx, outcomes);
  const recorded = await appendEvents(tx, origin, [...changes, ...(await changesOf(tx, refiling, changes))]);
  return recorded.filter(({ type }) => type !== 'TrackFiled' && type !== 'IdForwarded');
}

/** The changes that record a refiling, to be appended after `earlier`. */
async function changesOf(
  tx: Transaction,
  { filings, forwards }: Refiling,
  earlier: readonly StreamChange[],
): Promise<StreamChange[]> {
  const events = [
    ...[...filings].map(([id, all]): [string, LibraryEvent] => [
      trackStream(id),
      { type: 'TrackFiled', data: { filings: all } },
    ]),
    ...[...forwards].map(([id, to]): [string, LibraryEvent] => [
      formerIdStream(id),
      { type: 'IdForwarded', data: { to } },
    ]),
  ];
  if (events.length === 0) return [];
  const versions = await streamVersions(
    tx,
    events.map(([stream]) => stream),
  );
  for (const change of earlier) versions.set(change.stream, change.expectedVersion + change.events.length);
  return events.map(([stream, event]) => ({
    stream,
    expectedVersion: versions.get(stream) ?? 0,
    events: [event],
  }));
}
