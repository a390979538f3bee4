import { cellAt, syncedColumns, type SheetRow } from './layout';
import type { RowCopy } from './merge-row';

/** The rows under a key that a song had before it went on with another file, or that a merged copy of it has. */
export interface FormerRows {
  /** They hold more than the library does, so removing them would lose something. */
  holdMore: boolean;
  /** They lie in another tab than the one in which the song would get a new row. */
  areInOtherTab: boolean;
  /** They are of a merged copy whose file is still there. */
  areOfSpareCopy: boolean;
}

/**
 * - `rekey`: their id cells are rewritten.
 * - `replace`: the row under the song's present key is removed, so that they can take that key.
 * - `remove`: the row under the present key stands for them.
 * - `await-row`: they are removed once the song has a row in its own tab.
 */
export type RowFate = 'rekey' | 'replace' | 'remove' | 'await-row' | 'stay';

/** What leaves a song with one row, and loses nothing that people typed. `present` is null if its key has no row. */
export function fateOfFormerRows(former: FormerRows, present: { holdMore: boolean } | null): RowFate {
  if (former.areOfSpareCopy) return present && !former.holdMore ? 'remove' : 'stay';
  if (!present) return former.areInOtherTab && !former.holdMore ? 'await-row' : 'rekey';
  if (!former.holdMore) return 'remove';
  return present.holdMore ? 'stay' : 'replace';
}

/** Whether a row has anything in people's own columns. */
export function hasOwnCells({ cells, header }: RowCopy): boolean {
  const synced = syncedColumns(header);
  return cells.some((_, column) => !synced.has(column) && cellAt(cells, column) !== '');
}

/** Two installations may differ in these for the very same row. */
export function withoutReadOnlyCells({ cells, header }: RowCopy): SheetRow {
  const readOnly = [...header.readOnly.values()];
  return cells.map((cell, column) => (readOnly.includes(column) ? '' : cell));
}
