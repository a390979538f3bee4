import { distance } from 'fastest-levenshtein';
import { unique } from '../collections';
import type { TrackField } from '../tracks/field-row';
import { snakeCase } from '../tracks/metadata';
import { TRACK_FIELDS } from '../tracks/track-fields';
import { headerName, SHEET_FIELDS, type SheetField } from './columns';
import { cellName, fieldColumns, syncedColumns, type Header, type SheetRow } from './layout';

/** A column that looks as if it were synced, and is not. */
export interface UnsyncedColumn {
  /** The same at every reading, for as long as the cause is. */
  key: string;
  text: string;
}

const SHORT_NAME = 6;

/** The headers that name no field: people's own columns. */
export function ownHeaders(cells: SheetRow, header: Header): string[] {
  const synced = syncedColumns(header);
  return cells.flatMap((cell, column) =>
    synced.has(column) || headerName(cell) === '' || fieldColumns([cell]).size > 0 ? [] : String(cell).trim(),
  );
}

/** `earlier` holds the fields that the tab has had. */
export function unsyncedColumns(
  cells: SheetRow,
  header: Header,
  earlier: readonly SheetField[],
): UnsyncedColumn[] {
  const lacking = SHEET_FIELDS.filter((field) => !header.fields.has(field));
  const gone = new Set(
    unique<SheetField>(['title', ...earlier]).filter((field) => !header.fields.has(field)),
  );
  const own = new Set(ownHeaders(cells, header));
  const found = cells.flatMap((cell, column): UnsyncedColumn[] => {
    const text = String(cell).trim();
    const place = `${JSON.stringify(text)} in ${cellName(header.row, column)}`;
    const [named] = fieldColumns([cell]).keys();
    const first = named && header.fields.get(named);
    if (named && first !== undefined && first !== column) {
      const synced = cellName(header.row, first);
      return [{ key: `second ${named}`, text: `${place} is not synced, as ${synced} names the same field.` }];
    }
    const meant = own.has(text) ? lacking.find((field) => nearlyNames(text, field)) : undefined;
    if (!meant) return [];
    gone.delete(meant);
    const advice = `To sync it, rename it ${snakeCase(meant)}.`;
    return [
      { key: `near ${headerName(text)}`, text: `${place} names no field, so it is not synced. ${advice}` },
    ];
  });
  const missing = [...gone].map((field) => ({
    key: `gone ${field}`,
    text: `no column is headed ${snakeCase(field)}, so that field is not synced. Put the header back.`,
  }));
  return [...missing, ...found];
}

/** A slip of the keys, another of the field's names, or its name after a word, as in "Song title". */
function nearlyNames(text: string, field: SheetField): boolean {
  const { label, aliases = [] }: TrackField = TRACK_FIELDS[field];
  const given = headerName(text);
  const lastWord = headerName(text.split(/[\s_]+/).at(-1) ?? '');
  const letters = (name: string): string => [...name].sort().join('');
  return (
    lastWord === headerName(field) ||
    [field, label, ...aliases].map(headerName).some((name) => {
      const slips = name.length < SHORT_NAME ? 1 : 2;
      return name[0] === given[0] && (distance(name, given) <= slips || letters(name) === letters(given));
    })
  );
}
