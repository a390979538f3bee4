import { valueOf } from '@ledgerline/domain';
import type { Source, TrackState } from '@ledgerline/domain';
import { locationOf } from './track-view';

/** Enough for a person to know a track by. */
export interface TrackSummary {
  id: string;
  title: string | null;
  artist: string | null;
  location: string;
}

export function summariseTrack(track: TrackState, sources: readonly Source[]): TrackSummary {
  const { sourceId, path } = track.place;
  const source = sources.find(({ id }) => id === sourceId);
  return {
    id: track.id,
    title: valueOf(track, 'title'),
    artist: valueOf(track, 'artist'),
    location: locationOf(source, path),
  };
}
