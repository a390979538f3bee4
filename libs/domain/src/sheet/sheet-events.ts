import type { FieldValue } from '../tracks/metadata';
import type { SheetField } from './columns';
import type { CellValue } from './layout';

/** A value that a cell held when the library's was written over it. */
export interface SheetConflict {
  id: string;
  trackId: string;
  field: SheetField;
  sheetValue: FieldValue;
  libraryValue: FieldValue;
}

export type ConflictSide = 'sheet' | 'library';

/** `duplicate` is a second, identical row that two installations added at the same moment. `continued` is a row whose song has another. */
export type RemovalReason = 'trashed' | 'not-found' | 'duplicate' | 'continued';

export interface RemovedRow {
  id: string;
  key: string;
  /** The source whose tab held the row. */
  sourceId: string;
  tab: string;
  reason: RemovalReason;
  /** The tab's header and the row, with people's own columns. */
  header: readonly CellValue[];
  cells: readonly CellValue[];
  /** The cells that start with `=` and are text, not formulas. */
  texts: readonly string[];
}

export type SheetEvent =
  | { type: 'SheetLinked'; data: { spreadsheetId: string } }
  | { type: 'SheetUnlinked'; data: { spreadsheetId: string } }
  | { type: 'SheetConflictFound'; data: SheetConflict }
  | { type: 'SheetConflictResolved'; data: { id: string; kept: ConflictSide } }
  | { type: 'SheetRowRemoved'; data: RemovedRow }
  | { type: 'SheetRowRestored'; data: { id: string } };

export const SHEET_LINK_STREAM = 'sheet-link';

export function conflictStream(trackId: string): string {
  return `sheet-conflicts:${trackId}`;
}

export function removedRowStream(id: string): string {
  return `sheet-row:${id}`;
}

const FEW_ROWS = 10;
const SMALL_SHARE = 0.1;

/** So many rows without a file more likely mean lost access than deleted files. */
export function isMassRemoval(removed: number, rowsInTab: number): boolean {
  return removed > FEW_ROWS && removed > rowsInTab * SMALL_SHARE;
}
