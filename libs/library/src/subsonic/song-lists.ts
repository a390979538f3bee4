import { sampleTrackIds, trackIdsDirectlyIn } from '@ledgerline/store';
import type { Session } from '@ledgerline/store';
import { viewTracks } from '../tracks/find-tracks';
import { searchOf } from '../tracks/track-filter';
import type { TrackFilter } from '../tracks/track-filter';
import type { Track } from '../tracks/track-view';

export async function randomTracks(session: Session, filter: TrackFilter, count: number): Promise<Track[]> {
  const search = await searchOf(session, filter);
  return viewTracks(session, await sampleTrackIds(session, search, count), search.userId);
}

/** The songs of one folder, without those of its subfolders. */
export async function tracksInFolder(
  session: Session,
  userId: string,
  { sourceId, path }: { sourceId: string; path: string },
): Promise<Track[]> {
  const search = await searchOf(session, { userId, folder: `${sourceId}/${path}` });
  return viewTracks(session, await trackIdsDirectlyIn(session, search, path), userId);
}
