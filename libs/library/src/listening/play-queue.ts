import { cleanText, invalid, MAX_QUEUE_LENGTH, MAX_RESUME_POSITION_MS, newId } from '@ledgerline/domain';
import type { FlatQueue, Heard, PlaySource } from '@ledgerline/domain';
import {
  keptIds,
  loadHeard,
  loadPlayQueue,
  presentAmong,
  putPlayQueue,
  putPlayQueuePosition,
  searchTrackIds,
} from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { readablePlaylist } from '../playlists/playlist-view';
import { viewTracks } from '../tracks/find-tracks';
import { searchOf, type TrackFilter } from '../tracks/track-filter';
import type { Track } from '../tracks/track-view';
import { forListeners } from '../use-case';

const MAX_CLIENT_NAME_LENGTH = 100;

export interface QueueStamp {
  revision: string;
  changedAt: string;
  /** The app or device that saved it. */
  changedBy: string;
}

export interface PlayQueue extends Omit<FlatQueue, 'trackIds'>, QueueStamp {
  tracks: Track[];
}

export type NewPlayQueue = Pick<FlatQueue, 'trackIds'> &
  Partial<FlatQueue> &
  Pick<QueueStamp, 'changedBy'> & { ageMs?: number };

type StoredState = Omit<FlatQueue, 'positionMs'>;

/** Null if the user never saved one. Tracks that are gone, or out of the user's reach, are left out. */
export const getPlayQueue = forListeners(async ({ store }, caller): Promise<PlayQueue | null> => {
  const row = await loadPlayQueue(store, caller.id);
  if (!row) return null;
  const { state, positionMs, ...stamp } = row;
  const { trackIds: saved, currentIndex, player } = JSON.parse(state) as StoredState;
  const trackIds = await keptIds(store, saved);
  const tracks = await viewTracks(store, trackIds, caller.id);
  if (currentIndex === null || tracks.length === 0) {
    return { tracks, currentIndex: null, positionMs: 0, player, ...stamp };
  }
  const shown = new Set(tracks.map(({ id }) => id));
  const shownBefore = trackIds.slice(0, currentIndex).filter((id) => shown.has(id)).length;
  return {
    tracks,
    currentIndex: Math.min(shownBefore, tracks.length - 1),
    positionMs: shown.has(trackIds[currentIndex] ?? '') ? positionMs : 0,
    player,
    ...stamp,
  };
});

/** Replaces the user's queue. With no tracks, it empties it. One that is `ageMs` old gives way to a newer one. */
export const savePlayQueue = forListeners(
  async ({ store }, caller, queue: NewPlayQueue): Promise<QueueStamp & { saved: boolean }> => {
    const { currentIndex = null, positionMs = 0, player = null } = queue;
    const trackIds = queue.trackIds.map((id) => cleanText(id) ?? '');
    if (trackIds.length > MAX_QUEUE_LENGTH) {
      throw invalid(`A queue holds at most ${MAX_QUEUE_LENGTH} tracks. Save fewer.`);
    }
    if (currentIndex !== null && trackIds[currentIndex] === undefined) {
      throw invalid('The current track is not in the queue. Name one that is, or none.');
    }
    const state = JSON.stringify({ trackIds, currentIndex, player } satisfies StoredState);
    const stamp = {
      revision: newId(),
      changedAt: new Date(Date.now() - (queue.ageMs ?? 0)).toISOString(),
      changedBy: cleanText(queue.changedBy.slice(0, MAX_CLIENT_NAME_LENGTH)) ?? 'Another app',
    };
    return store.write(async (tx) => {
      const last = queue.ageMs === undefined ? null : await loadPlayQueue(tx, caller.id);
      if (last && last.changedAt > stamp.changedAt)
        return {
          saved: false,
          revision: last.revision,
          changedAt: last.changedAt,
          changedBy: last.changedBy,
        };
      await putPlayQueue(tx, caller.id, { state, positionMs: wholePosition(positionMs), ...stamp });
      return { saved: true, ...stamp };
    });
  },
);

/** Saves the position alone. False, and nothing saved, if another device has replaced that revision. */
export const savePlayPosition = forListeners(
  ({ store }, caller, revision: string, positionMs: number): Promise<boolean> => {
    const change = { revision, positionMs: wholePosition(positionMs), changedAt: new Date().toISOString() };
    return store.write((tx) => putPlayQueuePosition(tx, caller.id, change));
  },
);

function wholePosition(positionMs: number): number {
  return Math.round(Math.min(Math.max(positionMs || 0, 0), MAX_RESUME_POSITION_MS));
}

export interface SourceTracks {
  trackIds: string[];
  /** By track id, for those that the user has rated or played. */
  heard: Record<string, Heard>;
}

/** All that a play order needs of the tracks that it plays from. No track is loaded, so 100,000 matches stay cheap. */
export const sourceTracks = forListeners(
  async ({ store }, caller, source: PlaySource): Promise<SourceTracks> => {
    const trackIds = await idsOf(store, caller.id, source);
    const inSource = new Set(trackIds);
    const heard = (await loadHeard(store, caller.id)).filter(({ trackId }) => inSource.has(trackId));
    return { trackIds, heard: Object.fromEntries(heard.map(({ trackId, ...facts }) => [trackId, facts])) };
  },
);

async function idsOf(db: Database, userId: string, source: PlaySource): Promise<string[]> {
  const matching = async (filter: TrackFilter): Promise<string[]> =>
    (await searchTrackIds(db, await searchOf(db, userId, filter))).ids;

  if (source.kind === 'tracks') return presentAmong(db, userId, source.trackIds);
  if (source.kind === 'query') {
    const { q, genre, artist, album, ...rest } = source.filter;
    return matching({ ...rest, query: q, picks: { genre, artist, album } });
  }
  const { selection, entries } = await readablePlaylist(db, userId, source.playlistId);
  const listed = entries.map(({ trackId }) => trackId);
  return selection ? matching({ selection }) : presentAmong(db, userId, listed);
}
