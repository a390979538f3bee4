import { loadResumePoints } from '@ledgerline/store';
import type { ResumePoint } from '@ledgerline/store';
import { viewTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';
import { useCase } from '../use-case';

export interface Bookmark extends ResumePoint {
  track: Track;
}

/** The present tracks that the user has a position in, the latest first. */
export const listBookmarks = useCase('listener', async ({ store }, caller): Promise<Bookmark[]> => {
  const points = await loadResumePoints(store, caller.id);
  const ids = points.map((point) => point.trackId);
  const tracks = new Map((await viewTracks(store, ids, caller.id)).map((track) => [track.id, track]));
  return points.flatMap((point) => {
    const track = tracks.get(point.trackId);
    return track?.status === 'present' ? { ...point, track } : [];
  });
});
