import {
  blankListening,
  conflict,
  decideMerge,
  emptyListening,
  fieldsOf,
  fileOf,
  groupBy,
  isTrackEvent,
  joinListenings,
  listeningId,
  listeningStream,
  sameData,
  trackStream,
  unique,
} from '@ledgerline/domain';
import type { MergingListening, MergingTrack, Origin, TrackState } from '@ledgerline/domain';
import {
  eventsOfStreams,
  loadAllListening,
  loadAllPlays,
  loadPlaylistsWith,
  loadTracks,
  moveStamp,
} from '@ledgerline/store';
import type { Database, Transaction } from '@ledgerline/store';
import { changeListening } from '../listening/change-listening';
import { appendPlaylistChanges } from '../playlists/put-playlist';
import { changeTracks } from '../tracks/change-tracks';
import { noSuchTrack } from '../tracks/find-tracks';

export interface MergeOptions {
  /** The kept track takes the file of the first of the others that has one, which is left with none. */
  takeFile?: boolean;
  /** That other gets the kept track's file if it is in the trash, so that it can still be restored. */
  passTrashed?: boolean;
  /** The batch that this merge reverses. */
  undoes?: string;
}

/**
 * Passes all that people have put into the other tracks to the kept one, and hides them behind it. Their own copies
 * pass too, so a merged id is never more than one step from its track. It checks nobody's access.
 */
export async function mergeTracks(
  tx: Transaction,
  origin: Origin,
  keepId: string,
  otherIds: readonly string[],
  { takeFile = false, passTrashed = false, undoes }: MergeOptions = {},
): Promise<void> {
  const [kept, ...others] = await loadMerging(tx, unique([keepId, ...otherIds]));
  if (!kept || others.length === 0) return;
  if (kept.track.mergedInto || others.some(({ track }) => (track.mergedInto ?? keepId) !== keepId)) {
    throw conflict('One of these tracks is merged into another already. Merge that one instead.');
  }
  const donor = takeFile ? others.find(({ track }) => track.status === 'present')?.track : undefined;
  const trashedFile = passTrashed && kept.track.trashed ? fileOf(kept.track) : undefined;
  const change = { ...decideMerge(kept, others, donor), undoes };
  await changeTracks(tx, origin, [keepId, ...change.trackIds], (track, id) => {
    if (id === keepId) return [{ type: 'CopiesMerged', data: change }];
    return track
      ? [
          {
            type: 'TrackMerged',
            data: { into: keepId, ...(id === donor?.id && { withoutFile: true, file: trashedFile }) },
          },
        ]
      : [];
  });
  if (donor) await moveStamp(tx, donor.id, keepId);
  const tracks = [kept, ...others].map(({ track }) => track);
  await passListening(tx, origin, keepId, tracks);
  const merged = new Set(change.trackIds);
  for (const playlist of await loadPlaylistsWith(tx, change.trackIds)) {
    const entries = playlist.entries.flatMap(({ id, trackId }) =>
      merged.has(trackId) ? { id, trackId: keepId } : [],
    );
    await appendPlaylistChanges(tx, origin, playlist, [
      { type: 'PlaylistEntriesRepointed', data: { entries } },
    ]);
  }
}

/**
 * Gives each of these tracks the file of one of its merged copies, where one is present outside the source
 * `leaving`. It is for tracks whose own file is gone or about to go, and gives the ids of those that got one.
 */
export async function fallBackOnCopies(
  tx: Transaction,
  origin: Origin,
  ids: readonly string[],
  leaving?: string,
): Promise<string[]> {
  const continued: string[] = [];
  for (const { id, copies = [], mergedInto } of (await loadTracks(tx, ids)).values()) {
    if (mergedInto) continue;
    const loaded = await loadTracks(tx, copies);
    const spare = copies.find((copy) => {
      const track = loaded.get(copy);
      return track?.status === 'present' && track.mergedInto === id && track.place.sourceId !== leaving;
    });
    if (spare === undefined) continue;
    await mergeTracks(tx, origin, id, [spare], { takeFile: true });
    continued.push(id);
  }
  return continued;
}

async function loadMerging(db: Database, ids: readonly string[]): Promise<MergingTrack[]> {
  const tracks = await loadTracks(db, ids);
  const merging: MergingTrack[] = [];
  for (const id of ids) {
    const track = tracks.get(id);
    if (!track) throw noSuchTrack(id);
    const streams = fieldsOf(track.edits).length > 0 ? [id, ...(track.copies ?? [])].map(trackStream) : [];
    merging.push({ track, history: (await eventsOfStreams(db, streams)).filter(isTrackEvent) });
  }
  return merging;
}

async function passListening(
  tx: Transaction,
  origin: Origin,
  keepId: string,
  tracks: readonly TrackState[],
): Promise<void> {
  const ids = tracks.map(({ id }) => id);
  const plays = groupBy(await loadAllPlays(tx, ids), (play) => listeningId(play.userId, play.trackId));
  for (const [userId, states] of groupBy(await loadAllListening(tx, ids), (state) => state.userId)) {
    const merging = new Map<string, MergingListening>();
    for (const { id, copies = [] } of tracks) {
      const state = states.find(({ trackId }) => trackId === id) ?? blankListening(userId, id);
      if (id !== keepId && sameData(state, blankListening(userId, id))) continue;
      const streams = state.rating === null ? [] : [id, ...copies].map((one) => listeningStream(userId, one));
      const rated = (await eventsOfStreams(tx, streams)).findLast(
        (event) => event.type === 'RatingChanged' && event.data.rating === state.rating,
      );
      const times = (plays.get(listeningId(userId, id)) ?? []).map((play) => play.playedAt);
      merging.set(id, { state, plays: times, ratedAt: rated?.position ?? 0 });
    }
    const [kept, ...others] = merging.values();
    if (!kept || others.length === 0) continue;
    await changeListening(tx, origin, userId, [...merging.keys()], ({ trackId }) => {
      const other = others.find(({ state }) => state.trackId === trackId);
      return [
        { type: 'ListeningTransferred', data: other ? emptyListening(other) : joinListenings(kept, others) },
      ];
    });
  }
}
