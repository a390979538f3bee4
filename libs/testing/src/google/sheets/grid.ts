import type { SheetValue } from '@ledgerline/google';
import { updateFields, type FieldMask } from '../server/field-mask';
import { InvalidArgument, type CellFormat, type StandInCell } from './cells';

export type Dimension = 'ROWS' | 'COLUMNS';
export type Row = readonly (StandInCell | undefined)[];

/** Counts from 0 and excludes the end. A missing bound is open. */
export interface GridRange {
  sheetId?: number;
  startRowIndex?: number;
  endRowIndex?: number;
  startColumnIndex?: number;
  endColumnIndex?: number;
}

export type Bounds = Required<Omit<GridRange, 'sheetId'>>;

export interface ProtectedRange {
  range: GridRange;
  description?: string;
  warningOnly?: boolean;
}

interface Column {
  readonly pixelSize?: number;
  readonly hiddenByUser?: boolean;
  /** Formats given to runs of rows, oldest first. */
  readonly formats?: readonly { range: GridRange; format: CellFormat | undefined; mask: FieldMask }[];
}

const MAX_COLUMNS = 18_278;

/** One tab's contents. Rows and the lists below are replaced, never changed in place. */
export class Grid {
  rows: (Row | undefined)[] = [];
  columns: readonly Column[] = [];
  rowCount = 0;
  frozenRowCount = 0;
  frozenColumnCount = 0;
  filter: GridRange | null = null;
  /** The filter hides the rows that have one of these values in that column. */
  hiddenValues: readonly { column: number; values: readonly string[] }[] = [];
  protectedRanges: readonly ProtectedRange[] = [];

  constructor(
    readonly sheetId: number,
    public title: string,
  ) {}

  get columnCount(): number {
    return this.columns.length;
  }

  /** Gives a function that puts everything back as it is now. */
  snapshot(): () => void {
    const saved = { ...this, rows: this.rows.slice() };
    return () => Object.assign(this, saved);
  }

  cell(row: number, column: number): StandInCell | undefined {
    return this.rows[row]?.[column];
  }

  /** Replaces what the cell holds, and keeps its format and note. */
  enter(row: number, column: number, content: StandInCell): void {
    const { format, note } = this.cell(row, column) ?? {};
    this.put(row, column, (format ?? note) ? { ...content, format, note } : content);
  }

  put(row: number, column: number, cell: StandInCell): void {
    const cells = this.rows[row]?.slice() ?? [];
    cells[column] = cell;
    this.rows[row] = cells;
  }

  /** The number of rows up to the last one that holds a value. */
  usedRows(): number {
    return this.rows.findLastIndex((row) => row?.some((cell) => cell?.value !== undefined)) + 1;
  }

  isHidden(row: number): boolean {
    return this.hiddenValues.some(({ column, values }) =>
      values.includes(String(this.cell(row, column)?.value)),
    );
  }

  /** Typing is not parsed in a cell that is formatted as plain text. */
  isPlainText(row: number, column: number, typed: SheetValue): boolean {
    const { numberFormat } = this.formatAt(row, column) as { numberFormat?: { type?: string } };
    return numberFormat?.type === 'TEXT' && !/^[=']/.test(String(typed));
  }

  /** Ragged, as the API gives them. */
  values(range: GridRange, render: (cell: StandInCell | undefined) => SheetValue): SheetValue[][] {
    const { startRowIndex, endRowIndex, startColumnIndex, endColumnIndex } = this.clip(range);
    const rows = Array.from(this.rows.slice(startRowIndex, endRowIndex), (row = []) => {
      const values = Array.from(row.slice(startColumnIndex, endColumnIndex), render);
      while (values.at(-1) === '') values.pop();
      return values;
    });
    while (rows.at(-1)?.length === 0) rows.pop();
    return rows;
  }

  clip(range: GridRange): Bounds {
    return {
      startRowIndex: range.startRowIndex ?? 0,
      endRowIndex: Math.min(range.endRowIndex ?? Infinity, this.rowCount),
      startColumnIndex: range.startColumnIndex ?? 0,
      endColumnIndex: Math.min(range.endColumnIndex ?? Infinity, this.columnCount),
    };
  }

  formatAt(row: number, column: number): CellFormat {
    const runs = (this.columns[column]?.formats ?? []).filter(
      ({ range }) => row >= (range.startRowIndex ?? 0) && row < (range.endRowIndex ?? Infinity),
    );
    const base = runs.reduce<CellFormat>((sum, { format = {}, mask }) => updateFields(sum, format, mask), {});
    return { ...base, ...this.cell(row, column)?.format };
  }

  updateColumns(start: number, end: number, change: (column: Column) => Column): void {
    this.columns = this.columns.map((column, index) =>
      index >= start && index < end ? change(column) : column,
    );
  }

  size(dimension: Dimension): number {
    return dimension === 'ROWS' ? this.rowCount : this.columnCount;
  }

  /** Adds or drops rows or columns at the end. */
  resize(dimension: Dimension, size: number): void {
    const now = this.size(dimension);
    if (size < now) this.remove(dimension, size, now);
    else if (size > now) this.insert(dimension, now, size - now);
  }

  insert(dimension: Dimension, index: number, count: number): void {
    if (dimension === 'ROWS') {
      if (index < this.rows.length) this.rows = withGap(this.rows, index, count);
      if (index < this.frozenRowCount) this.frozenRowCount += count;
      this.rowCount += count;
    } else {
      if (this.columnCount + count > MAX_COLUMNS)
        throw new InvalidArgument('A sheet holds at most 18278 columns.');
      this.rows = this.rows.map((row) => (row && index < row.length ? withGap(row, index, count) : row));
      this.columns = Array.from(withGap(this.columns, index, count), (column) => column ?? {});
    }
    this.shiftRanges(dimension, (bound, isEnd) =>
      bound > index || (bound === index && !isEnd) ? bound + count : bound,
    );
  }

  remove(dimension: Dimension, start: number, wantedEnd: number): void {
    const [size, noun] = [this.size(dimension), dimension === 'ROWS' ? 'row' : 'column'];
    const end = Math.min(wantedEnd, size);
    if (start >= end) {
      throw new InvalidArgument(
        `Cannot delete a ${noun} that doesn't exist. Tried to delete ${noun} index ${start} but there are only ${size} ${noun}s.`,
      );
    }
    if (end - start === size) throw new InvalidArgument(`You can't delete all the ${noun}s on the sheet.`);
    const shift = (bound: number): number => bound - Math.max(0, Math.min(bound, end) - start);
    if (dimension === 'ROWS') {
      if (start <= this.frozenRowCount && end === size) {
        throw new InvalidArgument('Sorry, it is not possible to delete all non-frozen rows.');
      }
      this.rows.splice(start, end - start);
      this.rowCount -= end - start;
      this.frozenRowCount = shift(this.frozenRowCount);
    } else {
      this.rows = this.rows.map((row) => row?.toSpliced(start, end - start));
      this.columns = this.columns.toSpliced(start, end - start);
    }
    this.shiftRanges(dimension, shift);
  }

  /** The column ends up at index `to`. */
  moveColumn(from: number, to: number): void {
    const order = [...this.columns.keys()].toSpliced(from, 1).toSpliced(to, 0, from);
    this.rows = this.rows.map((row) => row && order.map((index) => row[index]));
    this.columns = order.map((index) => this.columns[index] ?? {});
  }

  private shiftRanges(dimension: Dimension, shift: (bound: number, isEnd: boolean) => number): void {
    const [start, end] =
      dimension === 'ROWS'
        ? (['startRowIndex', 'endRowIndex'] as const)
        : (['startColumnIndex', 'endColumnIndex'] as const);
    const moved = (range: GridRange): GridRange => ({
      ...range,
      ...(range[start] !== undefined && { [start]: shift(range[start], false) }),
      ...(range[end] !== undefined && { [end]: shift(range[end], true) }),
    });
    this.filter &&= moved(this.filter);
    this.protectedRanges = this.protectedRanges.map((entry) => ({ ...entry, range: moved(entry.range) }));
    this.updateColumns(0, Infinity, (column) => ({
      ...column,
      formats: column.formats?.map((run) => ({ ...run, range: moved(run.range) })),
    }));
  }
}

function withGap<T>(items: readonly T[], index: number, count: number): (T | undefined)[] {
  return [...items.slice(0, index), ...new Array<undefined>(count), ...items.slice(index)];
}
