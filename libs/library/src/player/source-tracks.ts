import type { Heard, PlaySource } from '@ledgerline/domain';
import { loadHeard, presentAmong, searchTrackIds } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { readablePlaylist } from '../playlists/find-playlist';
import { searchOf } from '../tracks/track-filter';
import type { TrackFilter } from '../tracks/track-filter';
import { useCase } from '../use-case';

export interface SourceTracks {
  trackIds: string[];
  /** By track id, for those that the user has rated or played. */
  heard: Record<string, Heard>;
}

/** All that a play order needs of the tracks that it plays from. No track is loaded, so 100,000 matches stay cheap. */
export const sourceTracks = useCase(
  'listener',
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
