import { groupBy } from '../collections';
import type { SheetField } from './columns';
import { cellAt, findHeader, idOf, keyedRows, type CellValue, type Grid } from './layout';

/** A write that got no answer can still arrive, from a process that was frozen or through a slow network. */
export const LATE_WRITE_MS = 60 * 60_000;

/** A value that was sent to a place, and has not been seen to arrive anywhere. */
export interface SentCell {
  row: number;
  column: number;
  value: CellValue;
  /** The row that it was meant for. */
  key: string;
}

/** What is outstanding of a write that Sheets never confirmed. */
export interface LateWrite {
  tabId: number;
  until: number;
  cells: SentCell[];
  appendedKeys: string[];
}

export interface LateHit {
  key: string;
  field: SheetField;
  value: CellValue;
  /** It is where the value was sent, or rows have moved so that it may have been. */
  isReachable: boolean;
}

/** The synced cells that hold an outstanding value, in a column that it was sent to. */
export function findLateValues(cells: readonly SentCell[], grid: Grid): LateHit[] {
  const header = findHeader(grid);
  if (!header) return [];
  const sent = groupBy(cells, ({ value }) => value);
  const places = new Set(cells.map(({ row, column, value }) => JSON.stringify([row, column, value])));
  const columns = new Set(cells.map(({ column }) => column));
  const fields = [...header.fields].filter(([, column]) => columns.has(column));
  const haveMoved = cells.some(({ row, key }) => idOf(grid[row], header.idColumn) !== key);
  return keyedRows(grid, header).flatMap(({ index, key, cells: row }) =>
    fields.flatMap(([field, column]) => {
      const value = cellAt(row, column);
      if (!sent.has(value)) return [];
      return {
        key,
        field,
        value,
        isReachable: haveMoved || places.has(JSON.stringify([index, column, value])),
      };
    }),
  );
}

/** Of the hits that are news to the library, those that the write explains. A value in more cells than it was sent to was pasted. */
export function blameOnLateWrite(cells: readonly SentCell[], hits: readonly LateHit[]): LateHit[] {
  const sent = groupBy(cells, ({ value }) => value);
  return [...groupBy(hits, ({ value }) => value)].flatMap(([value, same]) =>
    same.length > (sent.get(value)?.length ?? 0) ? [] : same.filter(({ isReachable }) => isReachable),
  );
}
