import type { FieldValue, MetadataField } from '@ledgerline/domain';

export const FIELD_LABELS: Readonly<Record<MetadataField, string>> = {
  title: 'Title',
  artist: 'Artist',
  album: 'Album',
  albumArtist: 'Album artist',
  genre: 'Genre',
  composer: 'Composer',
  comment: 'Comment',
  year: 'Year',
  trackNumber: 'Track',
  discNumber: 'Disc',
  durationMs: 'Length in ms',
  compilation: 'Compilation',
};

export function textOfValue(value: FieldValue | undefined): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return String(value ?? '');
}
