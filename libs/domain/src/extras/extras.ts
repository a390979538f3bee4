import { folderOf, nameOf } from '../sources/paths';
import { discOfFolder } from '../tracks/guess';

export const EXTRA_KINDS = ['lyrics', 'art', 'musicbrainz', 'chapters'] as const;
export type ExtraKind = (typeof EXTRA_KINDS)[number];

export const MUSICBRAINZ_ENTITIES = [
  'recording',
  'track',
  'release',
  'releaseGroup',
  'artist',
  'releaseArtist',
  'work',
] as const;

/** Lower-case UUIDs, by what they identify. What the tags lack is absent. */
export type MusicBrainzIds = Partial<Record<(typeof MUSICBRAINZ_ENTITIES)[number], string[]>>;

const LARGEST_COVER = 1024;
export const COVER_SIZES: readonly number[] = [64, 128, 256, 512, LARGEST_COVER];
export const DEFAULT_COVER_SIZE = 512;

/** Any size may be asked for. Rounding it up keeps the cache to a few copies of each picture. */
export function coverSizeFor(wanted: number): number {
  return COVER_SIZES.find((size) => size >= wanted) ?? LARGEST_COVER;
}

const IMAGE_NAME = /^([^.].*)\.(?:jpe?g|png|webp|gif)$/;
const NOT_THE_FRONT = /\b(back|rear|inside|inner|inlay|tray|booklet|spine)\b/;
/** The best first, matched against the words of a name. */
const COVER_NAMES = [
  /^cover$/,
  /^folder$/,
  /^front$/,
  /^(album|album ?art|artwork)$/,
  /\bfront ?(cover)?\b/,
  /\b(cover|folder)\b/,
  /^albumart\b.*\blarge$/,
  /^albumart/,
];

/** How likely a file is to be its folder's cover, from 0 for the likeliest; null if it is not one. */
export function coverRank(fileName: string): number | null {
  const stem = IMAGE_NAME.exec(fileName.toLowerCase())?.[1];
  const words = stem?.replace(/(?<=\p{L})(?=\d)|[^\p{L}\d]+/gu, ' ').trim() ?? '';
  // "Back in Black - Front" is a front, and "Back Cover" is not.
  if (NOT_THE_FRONT.test(words) && !/\bfront( cover)?$/.test(words)) return null;
  const rank = COVER_NAMES.findIndex((name) => name.test(words));
  return rank < 0 ? null : rank;
}

/** Whether a file lies in a folder such as `CD 2`, so that its album's folder is the one above. */
export function isInDiscFolder(path: string): boolean {
  return discOfFolder(nameOf(folderOf(path))) !== undefined;
}

/** In a folder that is named after the artist, media centres keep their picture as `folder.jpg`. */
export function portraitRank(fileName: string, isTheirFolder: boolean): number | null {
  const stem = IMAGE_NAME.exec(fileName.toLowerCase())?.[1];
  return stem === 'artist' ? 0 : isTheirFolder && stem === 'folder' ? 1 : null;
}
