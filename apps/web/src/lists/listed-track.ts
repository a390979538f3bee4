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

const ROMAN_DIGITS = ['', 'I', 'II', 'III', 'IV', 'V', 'VI', 'VII', 'VIII', 'IX'];
const MOST_IN_ROMAN = 39;

/** What a track is called under its work's heading, such as `II. Andante`. */
export function movementTitleOf({ work, movement, movementNumber: number }: Track): string | null {
  if (!work || !movement) return null;
  if (!number || /^([IVX]+|\d+)\. /.test(movement)) return movement;
  const roman = 'X'.repeat(Math.floor(number / 10)) + ROMAN_DIGITS[number % 10];
  return `${number > MOST_IN_ROMAN ? number : roman}. ${movement}`;
}
