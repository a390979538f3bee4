import {
  allowsTrack,
  blankListening,
  conflict,
  decideEdit,
  decideSeparation,
  evolveListening,
  evolvePlaylist,
  evolveTrack,
  fieldsOf,
  fileOf,
  forbidden,
  groupBy,
  hasNoFile,
  isListeningEvent,
  isPlaylistEvent,
  isTrackEvent,
  playlistStream,
  quoted,
  reverseTransfer,
  sameData,
  setField,
  subjectOfListening,
  trackIdOf,
  trackStream,
  valueOf,
} from '@ledgerline/domain';
import type {
  AllowedSources,
  CopiesChange,
  EventEnvelope,
  LedgerlineError,
  Metadata,
  MetadataField,
  Origin,
  PlaylistState,
  Recorded,
  TrackEvent,
  TrackState,
} from '@ledgerline/domain';
import {
  eventsOfStreams,
  loadPlaylistsWith,
  loadSources,
  loadTracks,
  moveStamp,
  streamsOfBatch,
} from '@ledgerline/store';
import type { Database, Transaction } from '@ledgerline/store';
import { changeListening } from '../listening/change-listening';
import { appendPlaylistChanges } from '../playlists/put-playlist';
import { changeTracks } from '../tracks/change-tracks';
import { mergeByHand } from './merge-by-hand';

export type MergeEvent = Recorded<Extract<TrackEvent, { type: 'CopiesMerged' | 'CopiesSeparated' }>>;

export interface MergeReversal {
  /** Empty when it is reversed already. */
  trackIds: string[];
  /** The kept track's fields that were edited again since, and stay. */
  kept: MetadataField[];
}

type TrackHistory = readonly Recorded<TrackEvent>[];

const NOTHING: MergeReversal = { trackIds: [], kept: [] };

/** A scan's merges are left out, as the next scan would make them again. */
export function isMergeByHand(event: Recorded): event is MergeEvent {
  return (event.type === 'CopiesMerged' || event.type === 'CopiesSeparated') && event.actor !== 'scanner';
}

/** Reverses a merge for every member, or makes again one that was reversed. */
export async function undoMerge(
  tx: Transaction,
  origin: Origin,
  allowed: AllowedSources,
  event: MergeEvent,
  { force, isPartial }: { force: boolean; isPartial: boolean },
): Promise<MergeReversal> {
  const keepId = trackIdOf(event);
  const tracks = await loadTracks(tx, [keepId, ...event.data.trackIds]);
  const [current, copies] = [tracks.get(keepId), event.data.trackIds.flatMap((id) => tracks.get(id) ?? [])];
  if (!current) return NOTHING;
  if (!copies.every((copy) => hasNoFile(copy) || allowsTrack(allowed, copy))) {
    throw forbidden('This merge includes a track from a source that you do not have. Ask an admin.');
  }
  if (current.mergedInto) throw laterMerge(current);
  if (event.type === 'CopiesMerged') {
    const reversal = await separate(tx, origin, current, event, isPartial);
    return force
      ? { trackIds: [...reversal.trackIds, ...(await overwriteEdits(tx, origin, event))], kept: [] }
      : reversal;
  }
  const apart = copies.filter(({ mergedInto }) => !mergedInto).map(({ id }) => id);
  if (apart.length === 0) return NOTHING;
  await mergeByHand(tx, origin, keepId, apart, event.batch);
  return { trackIds: [keepId, ...apart], kept: [] };
}

async function separate(
  tx: Transaction,
  origin: Origin,
  current: TrackState,
  asked: MergeEvent,
  isPartial: boolean,
): Promise<MergeReversal> {
  const streams = [current.id, ...asked.data.trackIds].map(trackStream);
  const histories = groupBy((await eventsOfStreams(tx, streams)).filter(isTrackEvent), trackIdOf);
  const history = histories.get(current.id) ?? [];
  const joinedBy = (event: MergeEvent): string[] =>
    event.data.trackIds.filter((id) => !stateBefore(history, event)?.copies?.includes(id));
  const standing = history
    .filter(isMergeByHand)
    .filter(
      (event) => event.type === 'CopiesMerged' && joinedBy(event).some((id) => current.copies?.includes(id)),
    );
  // A merge that was undone and made again is reversed as it was last made.
  const merge = standing.at(-1);
  const ids = joinedBy(asked);
  if (!merge || !ids.some((id) => current.copies?.includes(id))) return NOTHING;
  if (!sameData(joinedBy(merge).toSorted(), ids.toSorted())) throw laterMerge(current);

  const { change, kept } = decideSeparation(current, stateBefore(history, merge) ?? current, merge.data);
  const formerly = (id: string): string | undefined =>
    stateBefore(histories.get(id) ?? [], merge)?.mergedInto;
  const fileless = [...(await loadTracks(tx, ids)).values()].filter(
    (copy) => hasNoFile(copy) && !formerly(copy.id),
  );
  const handover = await fileToGiveBack(tx, history, fileless);
  await changeTracks(tx, origin, [current.id, ...ids], (track, id) => {
    if (id === current.id)
      return [
        {
          type: 'CopiesSeparated',
          data: { ...change, handover, undoes: asked.batch, ...(isPartial && { isPartial }) },
        },
      ];
    if (!track) return [];
    const into = formerly(id);
    if (into) return [{ type: 'TrackMerged', data: { into } }];
    return [{ type: 'TrackSeparated', data: id === handover?.trackId ? { file: fileOf(current) } : {} }];
  });
  if (handover) await moveStamp(tx, current.id, handover.trackId);
  const touched = await streamsOfBatch(tx, merge.batch);
  await returnListening(tx, origin, merge.batch, touched, [current.id, ...ids]);
  await returnPlaylistPlaces(tx, origin, merge.batch, touched, current.id);
  return { trackIds: [current.id, ...ids], kept };
}

/** Gives the fields that a merge set their earlier values, also those edited since. Gives the track's id if it changed. */
async function overwriteEdits(tx: Transaction, origin: Origin, merge: MergeEvent): Promise<string[]> {
  const before = stateBefore((await eventsOfStreams(tx, [merge.stream])).filter(isTrackEvent), merge);
  if (!before) return [];
  const values: Partial<Metadata> = {};
  for (const field of fieldsOf(merge.data.edits)) setField(values, field, valueOf(before, field));
  const edits = await changeTracks(tx, origin, [before.id], (track) =>
    track ? decideEdit(track, values) : [],
  );
  return edits.length > 0 ? [before.id] : [];
}

/** A copy gets back the file that it gave, and the kept track is then missing from where it was before. */
async function fileToGiveBack(
  db: Database,
  history: TrackHistory,
  [copy, ...more]: readonly TrackState[],
): Promise<CopiesChange['handover']> {
  if (!copy) return undefined;
  const taking = history.findLast((event) => event.type === 'CopiesMerged' && event.data.handover);
  const isGiver = taking?.type === 'CopiesMerged' && taking.data.handover?.trackId === copy.id;
  const before = isGiver && more.length === 0 ? stateBefore(history, taking) : undefined;
  if (before && (await loadSources(db)).some(({ id }) => id === before.place.sourceId)) {
    return { trackId: copy.id, file: { ...fileOf(before), status: 'missing' } };
  }
  throw conflict(
    'This merge cannot be undone, as the file or the source of one of its tracks has left the library since.',
  );
}

/** Reverses what the batch passed to or from these ids, for every member. `touched` are streams of the batch. */
export async function returnListening(
  tx: Transaction,
  origin: Origin,
  batch: string,
  touched: readonly string[],
  trackIds: readonly string[],
): Promise<void> {
  const streams = touched.filter((stream) => trackIds.some((id) => stream.endsWith(`:${id}`)));
  const events = (await eventsOfStreams(tx, streams)).filter(isListeningEvent);
  for (const history of groupBy(events, ({ stream }) => stream).values()) {
    const at = history.findIndex((event) => event.batch === batch);
    const transfer = history[at];
    if (transfer?.type !== 'ListeningTransferred') continue;
    const { userId, trackId } = subjectOfListening(transfer);
    const before = history.slice(0, at).reduce(evolveListening, blankListening(userId, trackId));
    const playedSince = history
      .slice(at)
      .flatMap((event) => (event.type === 'PlayRecorded' ? event.data.playedAt : []));
    await changeListening(tx, origin, userId, [trackId], (current) => [
      { type: 'ListeningTransferred', data: reverseTransfer(current, before, transfer.data, playedSince) },
    ]);
  }
}

/** An entry that was removed since stays removed, and one that was moved stays where it is. */
async function returnPlaylistPlaces(
  tx: Transaction,
  origin: Origin,
  batch: string,
  touched: readonly string[],
  keepId: string,
): Promise<void> {
  for (const playlist of await loadPlaylistsWith(tx, [keepId])) {
    if (!touched.includes(playlistStream(playlist.id))) continue;
    const history = (await eventsOfStreams(tx, [playlistStream(playlist.id)])).filter(isPlaylistEvent);
    const before = history
      .slice(
        0,
        history.findIndex((event) => event.batch === batch),
      )
      .reduce<PlaylistState | undefined>(evolvePlaylist, undefined);
    const ofKept = new Set(playlist.entries.filter(({ trackId }) => trackId === keepId).map(({ id }) => id));
    const entries = (before?.entries ?? []).filter(({ id, trackId }) => ofKept.has(id) && trackId !== keepId);
    if (entries.length === 0) continue;
    await appendPlaylistChanges(tx, origin, playlist, [
      { type: 'PlaylistEntriesRepointed', data: { entries } },
    ]);
  }
}

function stateBefore(history: TrackHistory, { position }: EventEnvelope): TrackState | undefined {
  return history
    .filter((event) => event.position < position)
    .reduce<TrackState | undefined>(evolveTrack, undefined);
}

function laterMerge(track: TrackState): LedgerlineError {
  return conflict(
    `${quoted(valueOf(track, 'title') ?? track.id)} was merged again since. Undo the later merge first.`,
    `"ledgerline history ${track.id}" shows its batch.`,
  );
}
