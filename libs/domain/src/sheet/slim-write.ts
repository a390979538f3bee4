import type { Metadata } from '../tracks/metadata';
import { readCell } from './cells';
import type { SheetField } from './columns';
import { cellAt, findHeader, idOf, keyedRows } from './layout';
import type { CellValue, Grid, Header, SheetRow } from './layout';
import { sameCells, type CellWrite, type TabWrite } from './tab-write';

/** What the last full reading showed of a track tab. */
export interface TabLayout {
  title: string;
  headerRow: number;
  header: SheetRow;
  rowCount: number;
  /** The synced columns that the bases cannot stand in for, as some cell is a formula, a mark or invalid. */
  irregular: number[];
}

export function layoutOfTab(title: string, grid: Grid, header: Header): TabLayout {
  const rows = keyedRows(grid, header);
  const irregular = [...header.fields].flatMap(([field, column]) =>
    [...new Set(rows.map(({ cells }) => cellAt(cells, column)))].every((cell) => isPlain(field, cell))
      ? []
      : column,
  );
  return { title, headerRow: header.row, header: grid[header.row] ?? [], rowCount: rows.length, irregular };
}

function isPlain(field: SheetField, entered: CellValue): boolean {
  if (entered === '') return true;
  const reading = readCell(field, { entered, shown: undefined, key: '', known: [] });
  return reading.kind === 'value' && reading.value === entered;
}

/** A write of a few cells, which is journalled without its tab. The bases say what the other rows held. */
export interface SlimWrite {
  tabId: number;
  headerRow: number;
  cells: CellWrite[];
  /** By index: the header, the rows that are written, and those without a base of their own. */
  rows: [index: number, cells: SheetRow][];
  /** The cells of the other rows that their bases do not give, such as those in people's own columns. */
  departures: [key: string, column: number, value: CellValue][];
}

export function isSlim(write: TabWrite | SlimWrite): write is SlimWrite {
  return 'departures' in write;
}

/** If every cell is where it was meant to be, nothing else was hit, and the write is settled by its own rows. */
export function landedInPlace(slim: SlimWrite, grid: Grid): { write: TabWrite; after: Grid } | null {
  const earlier = new Map(slim.rows);
  const header = earlier.get(slim.headerRow) ?? [];
  const idColumn = findHeader([header])?.idColumn;
  const isInPlace = ({ row, column, value }: CellWrite): boolean =>
    idOf(grid[row], idColumn) === idOf(earlier.get(row), idColumn) && cellAt(grid[row], column) === value;
  if (!sameCells(header, grid[slim.headerRow] ?? []) || !slim.cells.every(isInPlace)) return null;

  const rows = [...new Set([slim.headerRow, ...slim.cells.map(({ row }) => row)])];
  const before = rows.map((row) => earlier.get(row) ?? []);
  const cells = slim.cells.map((cell) => ({ ...cell, row: rows.indexOf(cell.row) }));
  return { write: tabWrite(slim, before, cells), after: rows.map((row) => grid[row] ?? []) };
}

/** Makes up the tab as it was before the write. Only the written rows need their true places. */
export function withWholeTab(slim: SlimWrite, bases: ReadonlyMap<string, Partial<Metadata>>): TabWrite {
  const before: SheetRow[] = [];
  for (const [index, cells] of slim.rows) before[index] = cells;
  const header = findHeader([before[slim.headerRow] ?? []]);
  if (!header) throw new Error('A journalled write lacks its header.');

  const others = new Map<string, CellValue[]>();
  for (const [key, values] of bases) {
    const cells: CellValue[] = [];
    cells[header.idColumn] = key;
    for (const [field, column] of header.fields) cells[column] = values[field] ?? '';
    others.set(key, cells);
  }
  for (const [, cells] of slim.rows) others.delete(idOf(cells, header.idColumn));
  for (const [key, column, value] of slim.departures) {
    const cells = others.get(key);
    if (cells) cells[column] = value;
  }
  let free = 0;
  for (const cells of others.values()) {
    while (before[free]) free++;
    before[free] = Array.from(cells, (cell) => cell ?? '');
  }
  return tabWrite(
    slim,
    Array.from(before, (row) => row ?? []),
    slim.cells,
  );
}

function tabWrite({ tabId }: SlimWrite, before: Grid, cells: CellWrite[]): TabWrite {
  return { tabId, isRepair: false, before, cells, appended: [], deleted: [] };
}
