import {
  chunks,
  evolveListening,
  evolvePlaylist,
  evolveTrack,
  groupBy,
  isListeningEvent,
  isPlaylistEvent,
  isTrackEvent,
  isTrackStream,
  listeningStream,
  OWNER_ID,
  playlistStream,
  returnEntries,
  subjectOfListening,
  trackIdOf,
  unique,
} from '@ledgerline/domain';
import type { Origin, PlaylistEntry, PlaylistState, TrackState } from '@ledgerline/domain';
import { appendPlaylistChanges, changeListening, changeTracks } from '@ledgerline/library';
import {
  eventsOfStreams,
  listUsers,
  loadLivePlaylists,
  loadPlaylists,
  streamsOfBatch,
  trackStatuses,
} from '@ledgerline/store';
import type { Database, SourceRemoval, Store, Transaction } from '@ledgerline/store';

const TRACKS_PER_STEP = 250;

export interface ForgottenTrack {
  track: TrackState;
  /** The part of the log that counts for it: from any earlier forgetting to this one. */
  from: number;
  to: number;
}

/** The tracks that went with a source and have not come back, as they were. */
export async function loadForgotten(db: Database, { batch }: SourceRemoval): Promise<ForgottenTrack[]> {
  const forgotten: ForgottenTrack[] = [];
  for (const streams of chunks((await streamsOfBatch(db, batch)).filter(isTrackStream), TRACKS_PER_STEP)) {
    const events = (await eventsOfStreams(db, streams)).filter(isTrackEvent);
    for (const history of groupBy(events, trackIdOf).values()) {
      const last = history.pop();
      const track = history.reduce<TrackState | undefined>(evolveTrack, undefined);
      if (!track || last?.type !== 'TrackForgotten' || last.batch !== batch) continue;
      const from = history.findLast(({ type }) => type === 'TrackForgotten')?.position ?? 0;
      forgotten.push({ track, from, to: last.position });
    }
  }
  return forgotten;
}

/** Brings tracks back with every member's ratings, plays and playlist places. */
export async function recallTracks(
  store: Store,
  origin: Origin,
  forgotten: readonly ForgottenTrack[],
): Promise<void> {
  if (forgotten.length === 0) return;
  const userIds = unique([OWNER_ID, ...(await listUsers(store)).map(({ id }) => id)]);
  const lists = await listsBefore(store, forgotten);
  for (const some of chunks(forgotten, TRACKS_PER_STEP)) {
    const byId = new Map(some.map((one) => [one.track.id, one]));
    await store.write(async (tx) => {
      for (const id of (await trackStatuses(tx, [...byId.keys()])).keys()) byId.delete(id);
      await changeTracks(tx, origin, [...byId.keys()], (_, id) => {
        const track = byId.get(id)?.track;
        if (!track) return [];
        const { id: _id, version: _version, ...data } = track;
        return [{ type: 'TrackRecalled', data }];
      });
      for (const userId of userIds) await recallListening(tx, origin, userId, byId);
      await recallPlaces(tx, origin, lists, new Set(byId.keys()));
    });
  }
}

async function recallListening(
  tx: Transaction,
  origin: Origin,
  userId: string,
  forgotten: ReadonlyMap<string, ForgottenTrack>,
): Promise<void> {
  const events = await eventsOfStreams(
    tx,
    [...forgotten.keys()].map((id) => listeningStream(userId, id)),
  );
  const histories = groupBy(events.filter(isListeningEvent), (event) => subjectOfListening(event).trackId);
  await changeListening(tx, origin, userId, [...histories.keys()], (blank) => {
    const from = forgotten.get(blank.trackId)?.from ?? 0;
    const history = histories.get(blank.trackId)?.filter(({ position }) => position > from) ?? [];
    if (history.length === 0) return [];
    const { userId: _user, trackId: _track, ...values } = history.reduce(evolveListening, blank);
    const plays = new Set<string>();
    for (const { type, data } of history) {
      if (type === 'PlayRecorded') plays.add(data.playedAt);
      if (type !== 'ListeningTransferred') continue;
      for (const time of data.playsLost) plays.delete(time);
      for (const time of data.playsGained) plays.add(time);
    }
    return [{ type: 'ListeningTransferred', data: { values, playsGained: [...plays], playsLost: [] } }];
  });
}

/** The entries that each playlist had when the tracks were forgotten, by its id. */
async function listsBefore(
  db: Database,
  forgotten: readonly ForgottenTrack[],
): Promise<Map<string, PlaylistEntry[]>> {
  const end = forgotten.reduce((last, { to }) => Math.max(last, to), 0);
  const lists = new Map<string, PlaylistEntry[]>();
  for (const { id } of await loadLivePlaylists(db)) {
    const history = (await eventsOfStreams(db, [playlistStream(id)])).filter(isPlaylistEvent);
    const then = history
      .filter(({ position }) => position < end)
      .reduce<PlaylistState | undefined>(evolvePlaylist, undefined);
    if (then) lists.set(id, then.entries);
  }
  return lists;
}

async function recallPlaces(
  tx: Transaction,
  origin: Origin,
  lists: ReadonlyMap<string, PlaylistEntry[]>,
  trackIds: ReadonlySet<string>,
): Promise<void> {
  const concerned = [...lists].filter(([, entries]) => entries.some(({ trackId }) => trackIds.has(trackId)));
  for (const playlist of (
    await loadPlaylists(
      tx,
      concerned.map(([id]) => id),
    )
  ).values()) {
    if (playlist.selection) continue;
    const entries = returnEntries(lists.get(playlist.id) ?? [], playlist.entries, trackIds);
    await appendPlaylistChanges(tx, origin, playlist, [
      { type: 'PlaylistEntriesReplaced', data: { entries } },
    ]);
  }
}
