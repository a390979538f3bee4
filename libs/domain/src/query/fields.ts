/** The fields that a query can name, by the kind of value they hold. */
export const QUERY_FIELDS = {
  title: 'text',
  artist: 'text',
  album: 'text',
  albumArtist: 'text',
  genre: 'text',
  composer: 'text',
  comment: 'text',
  path: 'text',
  id: 'code',
  sourceId: 'code',
  albumId: 'code',
  driveId: 'code',
  status: 'code',
  codec: 'code',
  addedAt: 'code',
  year: 'number',
  trackNumber: 'number',
  discNumber: 'number',
  durationMs: 'number',
  bitrate: 'number',
  sampleRate: 'number',
  channels: 'number',
  bitsPerSample: 'number',
  mpegVersion: 'number',
  mpegLayer: 'number',
  size: 'number',
  compilation: 'flag',
  lossless: 'flag',
  vbr: 'flag',
  hasCover: 'flag',
} as const;

export type QueryField = keyof typeof QUERY_FIELDS;
export type FieldOfKind<Kind> = {
  [Field in QueryField]: (typeof QUERY_FIELDS)[Field] extends Kind ? Field : never;
}[QueryField];

/** Where a bare word is looked for. */
export const WORD_FIELDS: readonly FieldOfKind<'text'>[] = [
  'title',
  'artist',
  'album',
  'albumArtist',
  'genre',
  'composer',
];

const BY_NAME = new Map<string, QueryField>([
  ...(Object.keys(QUERY_FIELDS) as QueryField[]).map((field) => [field.toLowerCase(), field] as const),
  ['artists', 'artist'],
  ['genres', 'genre'],
  ['track', 'trackNumber'],
  ['disc', 'discNumber'],
  ['location', 'path'],
]);

/** Case and underscores do not matter, so `album_artist` is `albumArtist`. */
export function queryFieldNamed(name: string): QueryField | undefined {
  return BY_NAME.get(name.toLowerCase().replaceAll('_', ''));
}

export function isOfKind<Kind extends string>(field: QueryField, kind: Kind): field is FieldOfKind<Kind> {
  return QUERY_FIELDS[field] === kind;
}
