import { recordOf } from '../collections';
import { fieldsWith, METADATA_FIELDS } from '../tracks/metadata';
import { TRACK_FIELDS, type FieldRows, type MetadataField } from '../tracks/track-fields';

/** The fields that a query can name, by the kind of value they hold. */
export const QUERY_FIELDS = {
  ...(recordOf(METADATA_FIELDS, (field) => TRACK_FIELDS[field].type) as {
    [Field in MetadataField]: FieldRows[Field]['type'];
  }),
  path: 'text',
  location: 'text',
  keyword: 'keyword',
  id: 'code',
  sourceId: 'code',
  albumId: 'code',
  driveId: 'code',
  status: 'code',
  codec: 'code',
  type: 'code',
  category: 'code',
  addedAt: 'time',
  lastPlayedAt: 'time',
  date: 'time',
  bitrate: 'number',
  sampleRate: 'number',
  channels: 'number',
  bitsPerSample: 'number',
  mpegVersion: 'number',
  mpegLayer: 'number',
  size: 'number',
  bpm: 'number',
  rating: 'number',
  playCount: 'number',
  lossless: 'flag',
  vbr: 'flag',
  hasCover: 'flag',
  starred: 'flag',
} as const;

export type QueryField = keyof typeof QUERY_FIELDS;
export type FieldOfKind<Kind> = {
  [Field in QueryField]: (typeof QUERY_FIELDS)[Field] extends Kind ? Field : never;
}[QueryField];

/** Where a bare word is looked for. */
export const WORD_FIELDS = fieldsWith('inWords');

/** Stands for all of them in a query, as in `anyfield:r.e.m.`, where punctuation counts. */
export const ANY_FIELD = 'anyfield';

export type WordField = (typeof WORD_FIELDS)[number];

const BY_NAME = new Map<string, QueryField>([
  ...(Object.keys(QUERY_FIELDS) as QueryField[]).map((field) => [field.toLowerCase(), field] as const),
  ...fieldsWith('aliases').flatMap((field) =>
    TRACK_FIELDS[field].aliases.map((alias) => [alias, field] as const),
  ),
  ['keywords', 'keyword'],
  ['added', 'addedAt'],
  ['played', 'lastPlayedAt'],
  ['lastplayed', 'lastPlayedAt'],
  ['plays', 'playCount'],
]);

/** Case and underscores do not matter, so `album_artist` is `albumArtist`. */
export function queryFieldNamed(name: string): QueryField | undefined {
  return BY_NAME.get(name.toLowerCase().replaceAll('_', ''));
}

export function isOfKind<Kind extends string>(field: QueryField, kind: Kind): field is FieldOfKind<Kind> {
  return QUERY_FIELDS[field] === kind;
}

export function fieldsOfKind<Kind extends string>(kind: Kind): FieldOfKind<Kind>[] {
  return (Object.keys(QUERY_FIELDS) as QueryField[]).filter((field) => isOfKind(field, kind));
}

export function isWordField(field: QueryField): field is WordField {
  return WORD_FIELDS.some((known) => known === field);
}

export const FACET_FIELDS = ['genre', 'artist', 'album'] as const;
export type FacetField = (typeof FACET_FIELDS)[number];

/** The value chosen in each facet, spelt exactly. Empty text chooses the blank one. */
export type FacetPicks = Partial<Record<FacetField, string>>;
