import { looksLikeFormula, type CellValue, type CellWrite, type SheetRow } from '@ledgerline/domain';
import { a1Range, cellData } from '@ledgerline/google';
import type { SheetCellData, SheetRequest, ValueWrite } from '@ledgerline/google';
import { withinBytes } from './spreadsheet';

/** Small enough that several requests pack a batch tightly. */
const APPEND_BYTES = 180_000;
const FIELDS = 'userEnteredValue';

export type ToCell = (value: CellValue) => SheetCellData;

/** For what was read from the Sheet. What starts with `=` is a formula, unless it is known to be text. */
export function asEntered(knownTexts: ReadonlySet<unknown>): ToCell {
  return (value) =>
    looksLikeFormula(value) && !knownTexts.has(value)
      ? { userEnteredValue: { formulaValue: value } }
      : cellData(value);
}

/** One range for each run of neighbouring cells in a row. */
export function valueWrites(title: string, cells: readonly CellWrite[]): ValueWrite[] {
  const runs: { row: number; column: number; values: CellValue[] }[] = [];
  for (const { row, column, value } of [...cells].sort((a, b) => a.row - b.row || a.column - b.column)) {
    const last = runs.at(-1);
    if (last?.row === row && last.column + last.values.length === column) last.values.push(value);
    else runs.push({ row, column, values: [value] });
  }
  return runs.map(({ row, column, values }) => ({
    range: a1Range(title, {
      startRow: row,
      endRow: row + 1,
      startColumn: column,
      endColumn: column + values.length,
    }),
    values: [values],
  }));
}

export function cellUpdates(sheetId: number, cells: readonly CellWrite[], toCell: ToCell): SheetRequest[] {
  return cells.map(({ row, column, value }) => ({
    updateCells: {
      start: { sheetId, rowIndex: row, columnIndex: column },
      rows: [{ values: [toCell(value)] }],
      fields: FIELDS,
    },
  }));
}

export function rowAppends(
  sheetId: number,
  rows: readonly SheetRow[],
  toCell: ToCell = cellData,
): SheetRequest[] {
  const data = rows.map((row) => ({
    values: row.slice(0, row.findLastIndex((cell) => cell !== '') + 1).map((cell) => toCell(cell)),
  }));
  return withinBytes(data, APPEND_BYTES).map((some) => ({
    appendCells: { sheetId, rows: some, fields: FIELDS },
  }));
}

/** Bottom first, since each deletion moves the rows below it. */
export function rowDeletions(sheetId: number, rows: readonly number[]): SheetRequest[] {
  const runs: { startIndex: number; endIndex: number }[] = [];
  for (const row of [...rows].sort((a, b) => b - a)) {
    const last = runs.at(-1);
    if (last?.startIndex === row + 1) last.startIndex = row;
    else runs.push({ startIndex: row, endIndex: row + 1 });
  }
  if (runs.length === 0) return [];
  return [
    // Sheets refuses to delete a tab's last unfrozen row.
    { appendDimension: { sheetId, dimension: 'ROWS', length: 1 } },
    ...runs.map((run) => ({ deleteDimension: { range: { sheetId, dimension: 'ROWS', ...run } } })),
  ];
}
