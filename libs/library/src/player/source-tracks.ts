import type { Heard, PlaySource } from '@ledgerline/domain';
import { loadHeard, presentAmong, searchTrackIds } from '@ledgerline/store';
import type { Session } from '@ledgerline/store';
import { readablePlaylist } from '../playlists/find-playlist';
import { searchOf } from '../tracks/track-filter';
import type { TrackFilter } from '../tracks/track-filter';

export interface SourceTracks {
  trackIds: string[];
  /** By track id, for those that the user has rated or played. */
  heard: Record<string, Heard>;
}

/** All that a play order needs of a source. No track is loaded, so 100,000 matches stay cheap. */
export async function sourceTracks(
  session: Session,
  userId: string,
  source: PlaySource,
): Promise<SourceTracks> {
  const trackIds = await idsOf(session, userId, source);
  const inSource = new Set(trackIds);
  const heard = (await loadHeard(session, userId)).filter(({ trackId }) => inSource.has(trackId));
  return { trackIds, heard: Object.fromEntries(heard.map(({ trackId, ...facts }) => [trackId, facts])) };
}

async function idsOf(session: Session, userId: string, source: PlaySource): Promise<string[]> {
  const matching = async (filter: TrackFilter): Promise<string[]> =>
    (await searchTrackIds(session, await searchOf(session, { ...filter, userId }))).ids;

  if (source.kind === 'tracks') return presentAmong(session, userId, source.trackIds);
  if (source.kind === 'query') {
    const { q, genre, artist, album, ...rest } = source.filter;
    return matching({ ...rest, query: q, picks: { genre, artist, album } });
  }
  const { selection, entries } = await readablePlaylist(session, userId, source.playlistId);
  const listed = entries.map(({ trackId }) => trackId);
  return selection ? matching({ selection }) : presentAmong(session, userId, listed);
}
