import { coverUrl } from '../api/client';
import type { Track } from '../api/generated/openapi';

/** In a static playlist, a track is one of its entries. */
export type ListedTrack = Track & { entryId?: number | null };

export function keyOfTrack({ entryId, id }: ListedTrack): string | number {
  return entryId ?? id;
}

export function titleOf({ title, location }: Pick<Track, 'title' | 'location'>): string {
  return title ?? location.split('/').at(-1) ?? location;
}

/** An album's tracks share its cover, so that it is fetched once. */
export function coverOfTrack({ id, albumId, type }: Track, size: number): string | null {
  if (type !== 'song') return null;
  return albumId ? coverUrl('albums', albumId, size) : coverUrl('tracks', id, size);
}
