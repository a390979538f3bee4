import { sampleTrackIds, trackIdsDirectlyIn } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { viewTracks } from '../tracks/find-tracks';
import { searchOf } from '../tracks/track-filter';
import type { TrackFilter } from '../tracks/track-filter';
import type { Track } from '../tracks/track-view';

export async function randomTracks(db: Database, filter: TrackFilter, count: number): Promise<Track[]> {
  const search = await searchOf(db, filter);
  return viewTracks(db, await sampleTrackIds(db, search, count), search.userId);
}

/** The songs of one folder, without those of its subfolders. */
export async function tracksInFolder(
  db: Database,
  userId: string,
  { sourceId, path }: { sourceId: string; path: string },
): Promise<Track[]> {
  const search = await searchOf(db, { userId, folder: `${sourceId}/${path}` });
  return viewTracks(db, await trackIdsDirectlyIn(db, search, path), userId);
}
