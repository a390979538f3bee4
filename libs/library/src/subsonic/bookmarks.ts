import { loadResumePoints } from '@ledgerline/store';
import type { ResumePoint, Database } from '@ledgerline/store';
import { viewTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';

export interface Bookmark extends ResumePoint {
  track: Track;
}

/** The present tracks that the user has a position in, the latest first. */
export async function listBookmarks(db: Database, userId: string): Promise<Bookmark[]> {
  const points = await loadResumePoints(db, userId);
  const ids = points.map((point) => point.trackId);
  const tracks = new Map((await viewTracks(db, ids, userId)).map((track) => [track.id, track]));
  return points.flatMap((point) => {
    const track = tracks.get(point.trackId);
    return track?.status === 'present' ? { ...point, track } : [];
  });
}
