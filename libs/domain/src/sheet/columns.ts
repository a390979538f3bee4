import { recordOf } from '../collections';
import { invalid } from '../errors';
import type { TrackField } from '../tracks/field-row';
import { EDITABLE_FIELDS, snakeCase, type EditableField } from '../tracks/metadata';
import { TRACK_FIELDS } from '../tracks/track-fields';

/** A length cannot be edited, but has a column, since the Sheet carries it for a restore. */
export type SheetField = EditableField | 'durationMs';
export const SHEET_FIELDS: readonly SheetField[] = [...EDITABLE_FIELDS, 'durationMs'];

/** These only tell people which track a row is. Nothing is ever taken from them. */
export const READ_ONLY_COLUMNS = ['path', 'link'] as const;
export type ReadOnlyColumn = (typeof READ_ONLY_COLUMNS)[number];

export type SheetColumn = SheetField | ReadOnlyColumn;
export const SHEET_COLUMNS: readonly SheetColumn[] = [...SHEET_FIELDS, ...READ_ONLY_COLUMNS];

export const ID_HEADER = 'drive_id';

const DRIVE_PLAYER_FIELDS: readonly SheetField[] = [
  'title',
  'artist',
  'album',
  'trackNumber',
  'year',
  'durationMs',
  'genre',
  'comment',
];
export const DRIVE_PLAYER_HEADER: readonly string[] = [ID_HEADER, ...DRIVE_PLAYER_FIELDS.map(headerOf)];

/** A new tab's header. DrivePlayer writes by position, so its columns come first. */
export const TRACK_HEADER: readonly string[] = [
  ...DRIVE_PLAYER_HEADER,
  ...(['albumArtist', 'discNumber', ...READ_ONLY_COLUMNS] as const).map(headerOf),
];

export function isReadOnlyColumn(column: SheetColumn): column is ReadOnlyColumn {
  return READ_ONLY_COLUMNS.some((name) => name === column);
}

/** A bare `path` or `link` may be a person's own column, which must not be overwritten. */
export function headerOf(column: SheetColumn): string {
  return isReadOnlyColumn(column) ? `${column} (read-only)` : snakeCase(column);
}

export function labelOfColumn(column: SheetColumn): string {
  return isReadOnlyColumn(column)
    ? { path: 'File path', link: 'Link to the app' }[column]
    : TRACK_FIELDS[column].label;
}

/** Case, spaces and punctuation do not matter in a header: `Drive ID` is `drive_id`. */
export function headerName(cell: string | number | boolean): string {
  return String(cell)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const OWN_NAMES = new Set(SHEET_COLUMNS.map((column) => headerName(headerOf(column))));

/** The header names of each column, the best first. */
const SPELLINGS = recordOf(SHEET_COLUMNS, (column): string[] => [
  headerName(headerOf(column)),
  ...otherNames(column)
    .map(headerName)
    .filter((name) => !OWN_NAMES.has(name)),
]);

function otherNames(column: SheetColumn): string[] {
  // A column called "duration" or "time" does not hold milliseconds.
  if (isReadOnlyColumn(column) || column === 'durationMs') return [];
  const { label, aliases = [] }: TrackField = TRACK_FIELDS[column];
  return [label, ...aliases, column.replace(/Number$/, 'No')];
}

/** Where these columns are in a header. Of two headers for one, the better spelt counts, and then the left one. */
export function findColumns<Column extends SheetColumn>(
  columns: readonly Column[],
  cells: readonly (string | number | boolean)[],
): Map<Column, number> {
  const names = cells.map(headerName);
  const found = new Map<Column, number>();
  for (const column of columns) {
    const at = names.indexOf(SPELLINGS[column].find((spelling) => names.includes(spelling)) ?? '\0');
    if (at < 0) continue;
    found.set(column, at);
    names[at] = '';
  }
  return found;
}

/** The column that a person asks for, in any spelling that a header may have. */
export function columnNamed(name: string): SheetColumn {
  const wanted = headerName(name);
  const column = SHEET_COLUMNS.find((one) => one === wanted || SPELLINGS[one].includes(wanted));
  if (column) return column;
  throw invalid(
    `${JSON.stringify(name.slice(0, 100))} cannot be a column. Use one of: ${SHEET_COLUMNS.map(snakeCase).join(', ')}.`,
  );
}
