import type { TrackState } from '../tracks/track';
import type { TrackType } from '../tracks/track-types';

/** The ids of the sources that a user may reach. Null gives every source, also those added later. */
export type AllowedSources = readonly string[] | null;

/** These belong to no folder, and are open to every user. */
export const SOURCELESS_TYPES: readonly TrackType[] = [
  'radio',
  'podcast-feed',
  'podcast-episode',
  'catalogue-track',
];

export function allowsSource(allowed: AllowedSources, sourceId: string): boolean {
  return allowed === null || allowed.includes(sourceId);
}

export function allowsTrack(allowed: AllowedSources, { type = 'song', place }: TrackState): boolean {
  return SOURCELESS_TYPES.includes(type) || allowsSource(allowed, place.sourceId);
}
