import { loadListening, loadSources } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { locationOf } from '../tracks/track-view';
import type { Track } from '../tracks/track-view';

/** A track, with what apps are told beyond its usual fields. */
export interface Song {
  track: Track;
  /** Under its source, so that no app learns the server's own folders. */
  path: string;
  starredAt: string | null;
}

export async function songsOf(db: Database, userId: string, tracks: readonly Track[]): Promise<Song[]> {
  if (tracks.length === 0) return [];
  const roots = new Map((await loadSources(db)).map((source) => [source.id, locationOf(source, '/')]));
  const starred = tracks.filter((track) => track.starred).map((track) => track.id);
  const listening = await loadListening(db, userId, starred);
  return tracks.map((track) => {
    const root = track.driveId === null ? roots.get(track.sourceId) : undefined;
    return {
      track,
      path: track.location.slice(root?.length),
      starredAt: listening.get(track.id)?.starredAt ?? null,
    };
  });
}
