import { groupBy } from '../collections';
import type { TrackState } from '../tracks/track';
import { cellAt, findHeader, keyedRows, placeOfColumn, rowKeyOfTrack } from './layout';
import type { CellValue, Grid, KeyedRow, SheetRow } from './layout';
import { rowOfTrack, type CellEdit } from './merge-row';

export interface CellWrite {
  row: number;
  column: number;
  value: CellValue;
  /** In a repair: the misplaced value that the cell holds now. */
  replaces?: CellValue;
}

/**
 * A write to one tab, by position. It is stored before it is sent, so that its effects can be
 * told from people's edits, even after a restart.
 */
export interface TabWrite {
  tabId: number;
  /** It puts back what an earlier write damaged. */
  isRepair: boolean;
  /** How many repairs in a row Sheets accepted before this one. */
  earlierRepairs?: number;
  /** The tab as it was read just before, without any known damage. */
  before: Grid;
  cells: CellWrite[];
  appended: SheetRow[];
  /** Rows of `before`. */
  deleted: number[];
}

/** What a merge wants of one tab, by key, so that it outlasts a sort. */
export interface TabChanges {
  edits: CellEdit[];
  /** Rows whose id cell gets another key. */
  rekeys: { from: string; to: string }[];
  additions: TrackState[];
  /** Rows to delete, provided that they still hold just these cells. */
  removals: KeyedRow[];
}

/** Finds the places for `changes` in a fresh reading of the tab. What a person touched meanwhile is left out. */
export function placeChanges(
  tabId: number,
  grid: Grid,
  changes: TabChanges,
  appUrl: string | null,
): TabWrite | null {
  const header = findHeader(grid);
  if (!header) return null;
  const rows = groupBy(keyedRows(grid, header), (row) => row.key);

  const cells = new Map<string, CellWrite>();
  for (const { key, field, from, to } of changes.edits) {
    const column = placeOfColumn(header, field);
    if (column === undefined) continue;
    for (const { index, cells: current } of rows.get(key) ?? []) {
      if (cellAt(current, column) === from)
        cells.set(`${index} ${column}`, { row: index, column, value: to });
    }
  }
  for (const { from, to } of changes.rekeys) {
    for (const { index } of rows.has(to) ? [] : (rows.get(from) ?? []))
      cells.set(`${index} ${header.idColumn}`, { row: index, column: header.idColumn, value: to });
  }
  const appended = changes.additions
    .filter((track) => !rows.has(rowKeyOfTrack(track)))
    .map((track) => rowOfTrack(track, header, appUrl));

  const deleted: number[] = [];
  for (const [key, removals] of groupBy(changes.removals, (row) => row.key)) {
    const candidates = [...(rows.get(key) ?? [])];
    for (const removal of removals) {
      const at = candidates.findLastIndex((row) => sameCells(row.cells, removal.cells));
      if (at >= 0) deleted.push(...candidates.splice(at, 1).map((row) => row.index));
    }
  }
  if (cells.size + appended.length + deleted.length === 0) return null;
  return { tabId, isRepair: false, before: grid, cells: [...cells.values()], appended, deleted };
}

export function sameCells(left: SheetRow, right: SheetRow): boolean {
  return (left.length > right.length ? left : right).every(
    (_, column) => cellAt(left, column) === cellAt(right, column),
  );
}
