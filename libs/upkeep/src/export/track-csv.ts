import { joinList, METADATA_FIELDS, unique } from '@ledgerline/domain';
import type { Track } from '@ledgerline/library';
import { stringify } from 'csv-stringify/sync';

/** The fields of a track that fit in one cell, in the order of the CSV's columns. A new track field comes last. */
export const FLAT_FIELDS = unique([
  'id',
  'sourceId',
  'location',
  'driveId',
  'status',
  'title',
  'artist',
  'artists',
  'album',
  'albumArtist',
  'genre',
  'genres',
  'year',
  'trackNumber',
  'discNumber',
  'durationMs',
  'comment',
  'codec',
  'bitrate',
  'sampleRate',
  'channels',
  'size',
  'composer',
  'compilation',
  'albumId',
  'container',
  'bitsPerSample',
  'lossless',
  'vbr',
  'mpegVersion',
  'mpegLayer',
  'hasCover',
  'addedAt',
  'type',
  'date',
  'bpm',
  'keywords',
  'rating',
  'starred',
  'playCount',
  'lastPlayedAt',
  ...METADATA_FIELDS,
] as const satisfies readonly (keyof Track)[]);

export function flatValue(track: Track, field: (typeof FLAT_FIELDS)[number]): string {
  const value = track[field];
  return Array.isArray(value) ? joinList(value) : String(value ?? '');
}

export function trackCsv(tracks: readonly Track[], withHeader: boolean): string {
  const rows = tracks.map((track) => FLAT_FIELDS.map((field) => flatValue(track, field)));
  // A title such as =1+1 must not become a formula when the file is opened.
  return stringify(withHeader ? [FLAT_FIELDS, ...rows] : rows, { escape_formulas: true, quoted_match: /\r/ });
}
