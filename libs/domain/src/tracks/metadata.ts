import { invalid } from '../errors';
import { cleanText, joinList } from '../text';
import type { TrackField } from './field-row';
import { TRACK_FIELDS, type FieldRows, type FieldWith, type MetadataField } from './track-fields';

interface ValueTypes {
  text: string;
  number: number;
  flag: boolean;
}

/** A value for each field. Null means blank. */
export type Metadata = { [Field in MetadataField]: ValueTypes[FieldRows[Field]['type']] | null };
export type FieldValue = Metadata[MetadataField];
export type TextField = FieldWith<{ type: 'text' }>;
export type EditableField = FieldWith<{ tags: object }>;
export type ListName = FieldRows[FieldWith<{ plural: string }>]['plural'];

/** Fits in a Sheet cell, which takes 50,000 characters. */
export const MAX_TEXT_LENGTH = 10_000;

export const METADATA_FIELDS = Object.keys(TRACK_FIELDS) as readonly MetadataField[];

/** The fields whose rows have a property. */
export function fieldsWith<Property extends string>(
  property: Property,
): readonly FieldWith<Record<Property, unknown>>[] {
  return METADATA_FIELDS.filter(
    (field): field is FieldWith<Record<Property, unknown>> => property in TRACK_FIELDS[field],
  );
}

export const EDITABLE_FIELDS: readonly EditableField[] = fieldsWith('tags');
export const TEXT_FIELDS = METADATA_FIELDS.filter(isTextField);
/** These have no columns of their own, so they need no migration. */
export const PLAIN_FIELDS = METADATA_FIELDS.filter((field) => !('hasColumns' in TRACK_FIELDS[field]));

/** The fields that JSON also gives as arrays, by the array's name. */
export const LIST_FIELDS: ReadonlyMap<ListName, TextField> = new Map(
  fieldsWith('plural').map((field) => [TRACK_FIELDS[field].plural, field]),
);

export function isTextField(field: MetadataField): field is TextField {
  return TRACK_FIELDS[field].type === 'text';
}

/** A field's name as a column's, in the database and in the Sheet. */
export function snakeCase(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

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
  const row: TrackField = TRACK_FIELDS[field];
  if (row.type === 'flag') {
    const value = parseBoolean(text);
    return value === undefined
      ? { valid: false, reason: `${field} must be true or false, not ${quote(text)}` }
      : { valid: true, value };
  }
  if (row.type === 'text') return { valid: true, value: text };
  const { min, max } = row;
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  return value >= min && value <= max
    ? { valid: true, value }
    : { valid: false, reason: `${field} must be a whole number from ${min} to ${max}, not ${quote(text)}` };
}

/** Checks an edit from the command or the API. One bad field refuses all of it. */
export function parseEdit(input: Readonly<Record<string, unknown>>): Partial<Metadata> {
  const changes: Partial<Metadata> = {};
  for (const [name, given] of Object.entries(input)) {
    const listed = LIST_FIELDS.get(name as ListName);
    const field = listed ?? EDITABLE_FIELDS.find((editable) => editable === name);
    if (!field) {
      const known = [...EDITABLE_FIELDS, ...LIST_FIELDS.keys()].join(', ');
      throw invalid(`${quote(name)} is not a field that can be edited. Use one of: ${known}.`);
    }
    const parsed = parseFieldValue(field, listed && isTextList(given) ? joinNames(given) : given);
    if (!parsed.valid) throw invalid(`${parsed.reason}.`);
    if (field in changes && changes[field] !== parsed.value) {
      throw invalid(`${field} and ${field}s disagree. Give only one of them.`);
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

function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

function joinNames(names: string[]): string {
  return joinList(names.flatMap((name) => cleanText(name) ?? []));
}

function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
