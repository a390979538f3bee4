import { localSourcesOf, partPath, unique, type AlbumArtist, type Condition } from '@ledgerline/domain';
import {
  allowedSourceIds,
  loadListening,
  loadSummaries,
  loadResumePoints,
  loadSources,
  sampleTrackIds,
  trackIdsDirectlyIn,
} from '@ledgerline/store';
import type { ResumePoint } from '@ledgerline/store';
import { viewTracks } from '../tracks/find-tracks';
import { searchOf, type TrackFilter } from '../tracks/track-filter';
import { locationOf, type Track } from '../tracks/track-view';
import { forListeners } from '../use-case';

/** A track, with what apps are told beyond its usual fields. */
export interface Song {
  track: Track;
  /** Under its source, so that no app learns the server's own folders. */
  path: string;
  starredAt: string | null;
  /** Whom its album is filed under, whatever its own tags say. */
  albumArtist: string | null;
  albumArtists: AlbumArtist[];
}

export const songsOf = forListeners(async ({ store }, caller, tracks: readonly Track[]): Promise<Song[]> => {
  if (tracks.length === 0) return [];
  const roots = new Map(
    localSourcesOf(await loadSources(store)).map((source) => [source.id, locationOf(source, '/')]),
  );
  const starred = tracks.filter((track) => track.starred).map((track) => track.id);
  const listening = await loadListening(store, caller.id, starred);
  const albumIds = unique(tracks.flatMap((track) => track.albumId ?? []));
  const albums = await loadSummaries(store, await allowedSourceIds(store, caller.id), albumIds);
  return tracks.map((track) => {
    const path = track.location.slice(roots.get(track.sourceId)?.length);
    const album = albums.get(track.albumId ?? '');
    return {
      track,
      // Apps keep a download under its path, so each part of a file needs its own.
      path: track.part ? partPath(path, track) : path,
      starredAt: listening.get(track.id)?.starredAt ?? null,
      albumArtist: album?.artist ?? null,
      albumArtists: album?.artists ?? [],
    };
  });
});

export interface Bookmark extends ResumePoint {
  track: Track;
}

/** The present tracks that the user has a position in, the latest first. */
export const listBookmarks = forListeners(async ({ store }, caller): Promise<Bookmark[]> => {
  const points = await loadResumePoints(store, caller.id);
  const ids = points.map((point) => point.trackId);
  const tracks = new Map((await viewTracks(store, ids, caller.id)).map((track) => [track.id, track]));
  return points.flatMap((point) => {
    const track = tracks.get(point.trackId);
    return track?.status === 'present' ? { ...point, track } : [];
  });
});

/** Songs, and never a chapter of a book. */
export const randomTracks = forListeners(
  async ({ store }, caller, filter: TrackFilter, count: number): Promise<Track[]> => {
    const search = await searchOf(store, caller.id, filter);
    const isNoBook: Condition = { kind: 'flag', field: 'audiobook', value: false };
    const condition: Condition = { kind: 'all', of: [search.selection.condition, isNoBook] };
    const selection = { ...search.selection, condition };
    return viewTracks(store, await sampleTrackIds(store, { ...search, selection }, count), caller.id);
  },
);

/** The songs of one folder, without those of its subfolders. */
export const tracksInFolder = forListeners(
  async ({ store }, caller, { sourceId, path }: { sourceId: string; path: string }): Promise<Track[]> => {
    const search = await searchOf(store, caller.id, { folder: `${sourceId}/${path}` });
    return viewTracks(store, await trackIdsDirectlyIn(store, search, path), caller.id);
  },
);
