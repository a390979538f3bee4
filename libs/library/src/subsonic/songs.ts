import { loadListening, loadSources } from '@ledgerline/store';
import { locationOf } from '../tracks/track-view';
import type { Track } from '../tracks/track-view';
import { useCase } from '../use-case';

/** A track, with what apps are told beyond its usual fields. */
export interface Song {
  track: Track;
  /** Under its source, so that no app learns the server's own folders. */
  path: string;
  starredAt: string | null;
}

export const songsOf = useCase(
  'listener',
  async ({ store }, caller, tracks: readonly Track[]): Promise<Song[]> => {
    if (tracks.length === 0) return [];
    const roots = new Map((await loadSources(store)).map((source) => [source.id, locationOf(source, '/')]));
    const starred = tracks.filter((track) => track.starred).map((track) => track.id);
    const listening = await loadListening(store, caller.id, starred);
    return tracks.map((track) => {
      const root = track.driveId === null ? roots.get(track.sourceId) : undefined;
      return {
        track,
        path: track.location.slice(root?.length),
        starredAt: listening.get(track.id)?.starredAt ?? null,
      };
    });
  },
);
