import {
  blankListening,
  chunks,
  evolveListening,
  evolveTrack,
  groupBy,
  isAwaitingFile,
  isListeningEvent,
  isTrackEvent,
  listeningStream,
  OWNER_ID,
  subjectOfListening,
  trackIdOf,
  TRACKS_PER_COMMIT,
  trackStream,
  unique,
} from '@ledgerline/domain';
import type { Listening, Origin, TrackState } from '@ledgerline/domain';
import {
  eventsOfStreams,
  listUsers,
  loadAllListening,
  loadLivePlaylists,
  loadTracks,
  streamsOfBatchWith,
  trackIdsOfSource,
} from '@ledgerline/store';
import type { Transaction } from '@ledgerline/store';
import { changeListening } from '../listening/change-listening';
import { changeTracks } from '../tracks/change-tracks';

/** Brings back the tracks that a batch forgot, with everybody's ratings and plays, and gives their ids. */
export async function recallForgotten(tx: Transaction, origin: Origin, batch: string): Promise<string[]> {
  const recalled: string[] = [];
  for (const streams of chunks(await streamsOfBatchWith(tx, batch, ['TrackForgotten']), TRACKS_PER_COMMIT)) {
    const histories = groupBy((await eventsOfStreams(tx, streams)).filter(isTrackEvent), trackIdOf);
    const events = await changeTracks(tx, origin, [...histories.keys()], (track, id) => {
      const last = histories.get(id)?.reduce<TrackState | undefined>(evolveTrack, undefined);
      if (track || !last) return [];
      const { id: _id, version: _version, forgotten: _forgotten, ...data } = last;
      return [{ type: 'TrackRecalled', data }];
    });
    const ids = events.filter(isTrackEvent).map(trackIdOf);
    for (const userId of unique([OWNER_ID, ...(await listUsers(tx)).map(({ id }) => id)]))
      await recallListening(tx, origin, userId, ids);
    recalled.push(...ids);
  }
  return recalled;
}

async function recallListening(
  tx: Transaction,
  origin: Origin,
  userId: string,
  ids: readonly string[],
): Promise<void> {
  const events = await eventsOfStreams(
    tx,
    ids.map((id) => listeningStream(userId, id)),
  );
  const pasts = groupBy(events.filter(isListeningEvent), (event) => subjectOfListening(event).trackId);
  await changeListening(tx, origin, userId, [...pasts.keys()], ({ trackId }) => {
    const past = pasts.get(trackId) ?? [];
    const {
      userId: _userId,
      trackId: _trackId,
      ...values
    } = past.reduce(evolveListening, blankListening(userId, trackId));
    const playsGained = past.flatMap((event) => (event.type === 'PlayRecorded' ? event.data.playedAt : []));
    return [{ type: 'ListeningTransferred', data: { values, playsGained, playsLost: [] } }];
  });
}

/**
 * Forgets the stations, podcasts and missing songs that a batch added, once the rest of it is undone.
 * Those that somebody has used since are kept, and a song whose file was found is the scan's.
 */
export async function forgetAdded(
  tx: Transaction,
  origin: Origin,
  batch: string,
): Promise<{ forgotten: string[]; kept: string[] }> {
  const outcome = { forgotten: [] as string[], kept: [] as string[] };
  const streams = await streamsOfBatchWith(tx, batch, ['TrackAdded', 'TrackRecalled']);
  if (streams.length === 0) return outcome;
  const playlists = await loadLivePlaylists(tx);
  const listed = new Set(playlists.flatMap(({ entries }) => entries.map(({ trackId }) => trackId)));
  const forget = async (tracks: readonly TrackState[]): Promise<void> => {
    const ids = tracks.map(({ id }) => id);
    const heard = new Set(
      (await loadAllListening(tx, ids)).filter(tellsAnything).map(({ trackId }) => trackId),
    );
    await changeTracks(tx, origin, ids, (track, id) => {
      const isUsed = !track || listed.has(id) || heard.has(id) || isCurated(track);
      outcome[isUsed ? 'kept' : 'forgotten'].push(id);
      return isUsed ? [] : [{ type: 'TrackForgotten', data: { path: track.place.path } }];
    });
  };

  const feeds: TrackState[] = [];
  for (const some of chunks(streams, TRACKS_PER_COMMIT)) {
    const tracks = [
      ...(
        await loadTracks(
          tx,
          some.map((stream) => stream.slice(trackStream('').length)),
        )
      ).values(),
    ];
    feeds.push(...tracks.filter(({ type }) => type === 'podcast-feed'));
    await forget(
      tracks.filter((track) => (track.type ? track.type !== 'podcast-feed' : isAwaitingFile(track))),
    );
  }
  for (const feed of feeds) {
    if ((await trackIdsOfSource(tx, feed.id, { limit: 1 })).length > 0) outcome.kept.push(feed.id);
    else await forget([feed]);
  }
  return outcome;
}

function tellsAnything({ rating, starredAt, playCount, positionMs }: Listening): boolean {
  return playCount > 0 || (rating ?? starredAt ?? positionMs) !== null;
}

function isCurated({ edits, keywords = [], copies = [], mergedInto }: TrackState): boolean {
  return Object.keys(edits).length + keywords.length + copies.length > 0 || mergedInto !== undefined;
}
