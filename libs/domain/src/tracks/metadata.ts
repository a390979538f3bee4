import { LedgerlineError } from '../errors';
import { cleanText, joinList } from '../text';

/** What tags, guesses and people can say about a track. Null means blank. */
export interface Metadata {
  title: string | null;
  /** As it is shown. Several names are joined by `; `. */
  artist: string | null;
  album: string | null;
  albumArtist: string | null;
  /** Several genres are joined by `; `. */
  genre: string | null;
  composer: string | null;
  comment: string | null;
  year: number | null;
  trackNumber: number | null;
  discNumber: number | null;
  durationMs: number | null;
  compilation: boolean | null;
}

export type MetadataField = keyof Metadata;
export type FieldValue = Metadata[MetadataField];

/** Fits in a Sheet cell, which takes 50,000 characters. */
export const MAX_TEXT_LENGTH = 10_000;

export const TEXT_FIELDS = [
  'title',
  'artist',
  'album',
  'albumArtist',
  'genre',
  'composer',
  'comment',
] as const;

export const NUMBER_RANGES = {
  year: { min: 1, max: 9999 },
  trackNumber: { min: 0, max: 99_999 },
  discNumber: { min: 0, max: 9999 },
  durationMs: { min: 0, max: 2 ** 31 - 1 },
} as const;

export const METADATA_FIELDS: readonly MetadataField[] = [
  ...TEXT_FIELDS,
  'year',
  'trackNumber',
  'discNumber',
  'durationMs',
  'compilation',
];

export type ParsedValue = { valid: true; value: FieldValue } | { valid: false; reason: string };

const BOOLEAN_WORDS = new Map<string, boolean>([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

export function parseBoolean(text: string): boolean | undefined {
  return BOOLEAN_WORDS.get(text.trim().toLowerCase());
}

/** Reads what a person typed or sent for a field. Blank text and null both give null. */
export function parseFieldValue(field: MetadataField, input: unknown): ParsedValue {
  if (input === null) return { valid: true, value: null };
  if (typeof input !== 'string' && typeof input !== 'number' && typeof input !== 'boolean') {
    return { valid: false, reason: `${field} must be a single value` };
  }
  const text = cleanText(String(input));
  if (text === null) return { valid: true, value: null };
  if (text.length > MAX_TEXT_LENGTH) {
    return { valid: false, reason: `${field} is longer than ${MAX_TEXT_LENGTH} characters` };
  }
  if (field === 'compilation') {
    const value = parseBoolean(text);
    return value === undefined
      ? { valid: false, reason: `compilation must be true or false, not ${quote(text)}` }
      : { valid: true, value };
  }
  if (!isNumberField(field)) return { valid: true, value: text };
  const { min, max } = NUMBER_RANGES[field];
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  return value >= min && value <= max
    ? { valid: true, value }
    : { valid: false, reason: `${field} must be a whole number from ${min} to ${max}, not ${quote(text)}` };
}

const LIST_FIELDS = new Map<string, MetadataField>([
  ['artists', 'artist'],
  ['genres', 'genre'],
]);

/** The duration is measured, so only a Sheet, which carries it for a restore, can set it. */
export const EDITABLE_FIELDS: readonly MetadataField[] = METADATA_FIELDS.filter(
  (field) => field !== 'durationMs',
);

/** Checks an edit from the command or the API. One bad field refuses all of it. */
export function parseEdit(input: Readonly<Record<string, unknown>>): Partial<Metadata> {
  const changes: Partial<Metadata> = {};
  for (const [name, given] of Object.entries(input)) {
    const field = LIST_FIELDS.get(name) ?? EDITABLE_FIELDS.find((editable) => editable === name);
    if (!field) {
      const known = [...EDITABLE_FIELDS, ...LIST_FIELDS.keys()].join(', ');
      throw new LedgerlineError(
        'invalid',
        `${quote(name)} is not a field that can be edited. Use one of: ${known}.`,
      );
    }
    const parsed = parseFieldValue(
      field,
      LIST_FIELDS.has(name) && isTextList(given) ? joinNames(given) : given,
    );
    if (!parsed.valid) throw new LedgerlineError('invalid', `${parsed.reason}.`);
    if (field in changes && changes[field] !== parsed.value) {
      throw new LedgerlineError('invalid', `${field} and ${field}s disagree. Give only one of them.`);
    }
    setField(changes, field, parsed.value);
  }
  return changes;
}

/** Assigns a value that was parsed for, or read from, the same field. */
export function setField(target: Partial<Metadata>, field: MetadataField, value: FieldValue): void {
  (target as Record<MetadataField, FieldValue>)[field] = value;
}

export function fieldsOf(values: Partial<Metadata>): MetadataField[] {
  return METADATA_FIELDS.filter((field) => values[field] !== undefined);
}

function isNumberField(field: MetadataField): field is keyof typeof NUMBER_RANGES {
  return field in NUMBER_RANGES;
}

function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

function joinNames(names: string[]): string {
  return joinList(names.flatMap((name) => cleanText(name) ?? []));
}

function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
