import type { RenderOption, SheetValue } from '@ledgerline/google';
import type { StandInClock } from '../server/bookkeeping';
import type { Book } from './book';
import { compareValues, rawCell, renderCell, typedCell, type CellFormat, type StandInCell } from './cells';
import type { Grid } from './grid';
import { columnIndex, parseCells } from './ranges';

type Rows = readonly (readonly SheetValue[])[];
type Layout =
  'sheetId' | 'title' | 'rowCount' | 'columnCount' | 'frozenRowCount' | 'filter' | 'protectedRanges';

/** A column's letters, or its place counted from 1. */
export type ColumnName = string | number;
/** `B2`, or `[row, column]`. */
export type CellName = string | readonly [row: number, column: ColumnName];

/** A tab as a person sees and edits it. Rows and columns count from 1, as on the screen. */
export class StandInTab {
  constructor(
    private readonly book: Book,
    private readonly grid: Grid,
    private readonly clock: StandInClock,
  ) {}

  get sheetId(): number {
    return this.grid.sheetId;
  }

  get title(): string {
    return this.grid.title;
  }

  get layout(): Pick<Grid, Layout> & { columnWidths: (number | undefined)[] } {
    const { sheetId, title, rowCount, columnCount, frozenRowCount, filter, protectedRanges, columns } =
      this.grid;
    const columnWidths = columns.map(({ pixelSize }) => pixelSize);
    return { sheetId, title, rowCount, columnCount, frozenRowCount, filter, protectedRanges, columnWidths };
  }

  /** Every row, ragged as the API gives them. */
  rows(render: RenderOption = 'UNFORMATTED_VALUE'): SheetValue[][] {
    return this.grid.values({}, (cell) => renderCell(cell, render));
  }

  value(cell: CellName, render: RenderOption = 'UNFORMATTED_VALUE'): SheetValue {
    return renderCell(this.grid.cell(...placeOf(cell)), render);
  }

  format(cell: CellName): CellFormat {
    return this.grid.formatAt(...placeOf(cell));
  }

  note(cell: CellName): string | undefined {
    return this.grid.cell(...placeOf(cell))?.note;
  }

  /**
   * Parsed like typing, unless the cell is formatted as plain text: `007` is 7, `1/2` a date, `'007` text,
   * `''` empties the cell, and `=…` is a formula, whose `result` the test may give.
   */
  type(cell: CellName, text: SheetValue, result?: SheetValue): void {
    const [row, column] = placeOf(cell);
    const isPlainText = this.grid.isPlainText(row, column, text);
    const year = new Date(this.clock.now()).getUTCFullYear();
    this.book.edit(() =>
      this.enter(row, column, isPlainText ? rawCell(String(text)) : typedCell(text, year, result)),
    );
  }

  /** Stores values as they are, unparsed, from this cell on. The tab grows to hold them. */
  set(corner: CellName, rows: Rows): void {
    const [top, left] = placeOf(corner);
    this.book.edit(() =>
      rows.forEach((values, row) =>
        values.forEach((value, column) => this.enter(top + row, left + column, rawCell(value))),
      ),
    );
  }

  /** Like `set`, under the last row that holds anything. */
  appendRows(rows: Rows): void {
    this.set([this.grid.usedRows() + 1, 1], rows);
  }

  /** Inserts a number of empty rows, or these values, so that the first becomes `row`. */
  insertRows(row: number, rows: number | Rows = 1): void {
    this.book.edit(() => this.grid.insert('ROWS', row - 1, typeof rows === 'number' ? rows : rows.length));
    if (typeof rows !== 'number') this.set([row, 1], rows);
  }

  deleteRows(row: number, count = 1): void {
    this.book.edit(() => this.grid.remove('ROWS', row - 1, row - 1 + count));
  }

  /** Sorts the rows under the header, which by default is the frozen rows or else the first. */
  sortRows(
    column: ColumnName,
    { descending = false, headerRows = this.grid.frozenRowCount || 1 } = {},
  ): void {
    const index = indexOf(column);
    this.book.edit(() => {
      const rows = Array.from(this.grid.rows, (row) => row ?? []);
      const sorted = rows
        .slice(headerRows)
        .sort((a, b) => compareValues(a[index]?.value, b[index]?.value, descending ? -1 : 1));
      this.grid.rows = [...rows.slice(0, headerRows), ...sorted];
    });
  }

  /** The new, empty column becomes `column`. */
  insertColumn(column: ColumnName): void {
    this.book.edit(() => this.grid.insert('COLUMNS', indexOf(column), 1));
  }

  /** The column ends up as `to`. */
  moveColumn(from: ColumnName, to: ColumnName): void {
    this.book.edit(() => this.grid.moveColumn(indexOf(from), indexOf(to)));
  }

  deleteColumn(column: ColumnName): void {
    this.book.edit(() => this.grid.remove('COLUMNS', indexOf(column), indexOf(column) + 1));
  }

  rename(title: string): void {
    this.book.edit(() => this.book.rename(this.grid, title));
  }

  delete(): void {
    this.book.edit(() => this.book.remove(this.grid));
  }

  private enter(row: number, column: number, content: StandInCell): void {
    if (row >= this.grid.rowCount) this.grid.resize('ROWS', row + 1);
    if (column >= this.grid.columnCount) this.grid.resize('COLUMNS', column + 1);
    this.grid.enter(row, column, content);
  }
}

function indexOf(column: ColumnName): number {
  return typeof column === 'number' ? column - 1 : columnIndex(column);
}

function placeOf(cell: CellName): [row: number, column: number] {
  if (typeof cell !== 'string') return [cell[0] - 1, indexOf(cell[1])];
  const { startRowIndex, startColumnIndex } = parseCells(cell) ?? {};
  if (startRowIndex === undefined || startColumnIndex === undefined)
    throw new Error(`${cell} is not a cell.`);
  return [startRowIndex, startColumnIndex];
}
