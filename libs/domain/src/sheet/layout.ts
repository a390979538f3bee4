import type { TrackState } from '../tracks/track';
import {
  findColumns,
  headerName,
  ID_HEADER,
  isReadOnlyColumn,
  READ_ONLY_COLUMNS,
  SHEET_FIELDS,
} from './columns';
import type { ReadOnlyColumn, SheetColumn, SheetField } from './columns';

export type CellValue = string | number | boolean;
/** A row may stop short of the last column; the cells that it lacks are blank. */
export type SheetRow = readonly CellValue[];
export type Grid = readonly SheetRow[];

export const INDEX_HEADER = [ID_HEADER, 'name'] as const;

/** Where things are in a tab. Rows and columns count from 0. */
export interface Header {
  row: number;
  idColumn: number;
  fields: ReadonlyMap<SheetField, number>;
  readOnly: ReadonlyMap<ReadOnlyColumn, number>;
  /** The folder's name, in the index tab. */
  nameColumn: number | undefined;
}

export interface KeyedRow {
  index: number;
  key: string;
  cells: SheetRow;
  /** It may be a heading or a note that only looks like an id, so it is never removed. */
  mayBeNote: boolean;
}

const ID_CELL = /^[\W_]*drive[\W_]*id[\W_]*$/i;

/** The header can be anywhere: under a title row, or wherever a sort of the whole tab has put it. */
export function findHeader(grid: Grid): Header | null {
  for (const [row, cells] of grid.entries()) {
    const idColumn = cells.findIndex((cell) => typeof cell === 'string' && ID_CELL.test(cell));
    if (idColumn < 0) continue;
    const fields = fieldColumns(cells);
    const nameColumn = cells.map(headerName).indexOf('name');
    if (fields.size > 0 || nameColumn >= 0) {
      const readOnly = findColumns(READ_ONLY_COLUMNS, cells);
      return { row, idColumn, fields, readOnly, nameColumn: nameColumn < 0 ? undefined : nameColumn };
    }
  }
  return null;
}

export function fieldColumns(cells: SheetRow): Map<SheetField, number> {
  return findColumns(SHEET_FIELDS, cells);
}

export function placeOfColumn({ fields, readOnly }: Header, column: SheetColumn): number | undefined {
  return isReadOnlyColumn(column) ? readOnly.get(column) : fields.get(column);
}

/** The columns that Ledgerline fills. The others are people's own. */
export function syncedColumns({ idColumn, fields, readOnly }: Header): Set<number> {
  return new Set([idColumn, ...fields.values(), ...readOnly.values()]);
}

export function cellAt(row: SheetRow | undefined, column: number | undefined): CellValue {
  return (column === undefined ? undefined : row?.[column]) ?? '';
}

export function idOf(row: SheetRow | undefined, idColumn: number | undefined): string {
  return String(cellAt(row, idColumn)).trim();
}

/** Read as it was entered, a formula cannot be told from text that starts with `=`. */
export function looksLikeFormula(cell: CellValue): cell is `=${string}` {
  return typeof cell === 'string' && cell.startsWith('=');
}

export function isBlankRow(row: SheetRow): boolean {
  return row.every((cell) => cell === '');
}

const LOCAL_PREFIX = 'local:';
/** The tracks of one Drive file cannot all stand under its id. */
const PART_PREFIX = 'part:';
const ROW_KEY = /^(?:local:|part:)?[\w-]{1,200}$/;
const PLAIN_WORD = /^(?:[A-Z][a-z]{0,14}|[A-Z]{1,15}|\d{1,4}|[-_]+)$/;

/** The rows that name a track. Gaps, notes and repeats of the header are passed over. */
export function keyedRows(grid: Grid, header: Header): KeyedRow[] {
  return grid.flatMap((cells, index) => {
    const key = idOf(cells, header.idColumn);
    if (!ROW_KEY.test(key) || ID_CELL.test(key)) return [];
    return [{ index, key, cells, mayBeNote: index < header.row || PLAIN_WORD.test(key) }];
  });
}

/** What stands in a track's id cell. */
export function rowKeyOf(trackId: string, driveId: string | null | undefined, isPart = false): string {
  return driveId && isPart ? PART_PREFIX + trackId : (driveId ?? LOCAL_PREFIX + trackId);
}

export function rowKeyOfTrack(track: TrackState): string {
  return rowKeyOf(track.id, track.place.driveId, track.place.imageId !== undefined);
}

/** The track id in the key of a local file's row; null for a Drive file's. */
export function localIdOf(key: string): string | null {
  return key.startsWith(LOCAL_PREFIX) ? key.slice(LOCAL_PREFIX.length) : null;
}

/** The track id in a key that is not a Drive file's id. */
export function trackIdInKey(key: string): string | null {
  return key.startsWith(PART_PREFIX) ? key.slice(PART_PREFIX.length) : localIdOf(key);
}

/** `A1`-style, for a person or for Sheets. */
export function cellName(row: number, column: number): string {
  let letters = '';
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return `${letters}${row + 1}`;
}
