import type { Book } from './book';
import { InvalidArgument } from './cells';
import type { Bounds, Grid, GridRange } from './grid';

export interface NamedRange {
  grid: Grid;
  range: GridRange;
  /** A write may run on from a single cell, but not out of a larger range. */
  isOneCell: boolean;
}

const CELL = /^[a-z]{1,3}[1-9]\d*$/i;
const SPAN = /^([a-z]{0,3})([1-9]\d*)?:([a-z]{0,3})([1-9]\d*)?$/i;

export function columnIndex(letters: string): number {
  return [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function lettersOf(index: number): string {
  return index < 0 ? '' : lettersOf(Math.floor(index / 26) - 1) + String.fromCharCode(65 + (index % 26));
}

/** `B2`, `A1:I`, `A:A` or `2:5`; null for anything else. */
export function parseCells(text: string): GridRange | null {
  const [span, left, top, right, bottom] = SPAN.exec(CELL.test(text) ? `${text}:${text}` : text) ?? [];
  if (!span || !(left || top) || !(right || bottom)) return null;
  return {
    startRowIndex: top ? Number(top) - 1 : undefined,
    endRowIndex: bottom ? Number(bottom) : undefined,
    startColumnIndex: left ? columnIndex(left) : undefined,
    endColumnIndex: right ? columnIndex(right) + 1 : undefined,
  };
}

/** Text that parses as cells means cells of the first tab, even if a tab has that title. */
export function parseRange(book: Book, text: string): NamedRange {
  const onFirstTab = parseCells(text);
  const [, quoted, bare, cells] = /^(?:'((?:[^']|'')+)'|([^'!][^!]*))(?:!(.*))?$/s.exec(text) ?? [];
  const grid = onFirstTab ? book.grids[0] : book.byTitle(quoted?.replaceAll("''", "'") ?? bare ?? '');
  const range = onFirstTab ?? (cells === undefined ? {} : parseCells(cells));
  if (!grid || !range) throw new InvalidArgument(`Unable to parse range: ${text}`);
  requireInGrid(grid, range.startRowIndex ?? 0, range.startColumnIndex ?? 0);
  return { grid, range, isOneCell: CELL.test(onFirstTab ? text : (cells ?? '')) };
}

export function requireInGrid(grid: Grid, row: number, column: number): void {
  if (row < grid.rowCount && column < grid.columnCount) return;
  throw new InvalidArgument(
    `Range (${titleInReply(grid)}!${lettersOf(column)}${row + 1}) exceeds grid limits. Max rows: ${grid.rowCount}, max columns: ${grid.columnCount}`,
  );
}

export function rangeInReply(grid: Grid, bounds: Bounds): string {
  const first = `${lettersOf(bounds.startColumnIndex)}${bounds.startRowIndex + 1}`;
  const last = `${lettersOf(bounds.endColumnIndex - 1)}${bounds.endRowIndex}`;
  return `${titleInReply(grid)}!${first === last ? first : `${first}:${last}`}`;
}

function titleInReply({ title }: Grid): string {
  return /^[a-z_]\w*$/i.test(title) && !CELL.test(title) ? title : `'${title.replaceAll("'", "''")}'`;
}
