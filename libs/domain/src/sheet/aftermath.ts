import { groupBy } from '../collections';
import { cellAt, findHeader, idOf, isBlankRow } from './layout';
import type { CellValue, Grid, Header, SheetRow } from './layout';
import { withLostNames } from './lost-names';
import { pairColumns, pairRows } from './pairing';
import { sameCells, type TabWrite } from './tab-write';

/** A tab after a write, lined up with the tab before it, however people moved rows and columns meanwhile. */
export interface Aftermath {
  write: TabWrite;
  /** The header of `expected`. */
  header: Header;
  /** The rows before the write, then the appended ones. */
  expected: Grid;
  after: Grid;
  /** By row and by column of `after`: its place in `expected`, or undefined for a new one. */
  rowWas: readonly (number | undefined)[];
  columnWas: readonly (number | undefined)[];
  /** The inverse: from a place in `expected` to its place in `after`. */
  rowNow: ReadonlyMap<number, number>;
  columnNow: ReadonlyMap<number, number>;
  columnsMoved: boolean;
  /** Every value that this write, or the one that it repairs, may have put into a cell. */
  sentValues: ReadonlySet<CellValue>;
}

/** Null when the tab's header cannot be found, so that nothing can be said yet. */
export function lineUp(write: TabWrite, after: Grid): Aftermath | null {
  const expected = [...write.before, ...write.appended];
  const header = findHeader(expected);
  const headerCells = header && expected[header.row];
  const remains = headerCells && currentHeader(write, headerCells, after);
  if (!header || !headerCells || !remains) return null;

  const sentValues = new Set<CellValue>(
    write.cells.flatMap(({ value, replaces }) => (replaces === undefined ? [value] : [value, replaces])),
  );
  const headerNow = withLostNames({ expected, header, after, remains, sentValues });
  const width = [...expected, ...after].reduce((most, row) => Math.max(most, row.length), 0);
  const columnWas = pairColumns(headerCells, headerNow, width);
  const columnNow = inverse(columnWas);
  // Columns whose headers were overwritten may have moved unnoticed.
  const columnsMoved =
    headerNow !== remains || headerCells.some((_, column) => columnNow.get(column) !== column);
  const inOldColumns = (row: SheetRow): SheetRow =>
    Array.from({ length: width }, (_, column) => cellAt(row, columnNow.get(column)));
  const comparable = columnsMoved ? after.map(inOldColumns) : after;

  const keyOf = (row: SheetRow | undefined): string => idOf(row, header.idColumn);
  const idCells = write.cells.filter(({ column }) => column === header.idColumn);
  // Many rows have no id, so a blank id is blamed on the write only if it can have blanked that column.
  const isFalseId = (id: CellValue): boolean =>
    id === ''
      ? idCells.some(({ value, replaces }) => value === '' || replaces === '') ||
        (columnsMoved && write.cells.some(({ value }) => value === ''))
      : sentValues.has(id);
  const unmendedIds = groupBy(idCells, (cell) => cell.replaces);
  for (const { value } of write.cells) unmendedIds.delete(value);
  // A row that was empty can be recognised only by the misplaced value in it.
  const looseStrays = new Set(
    write.cells.filter(({ row }) => isBlankRow(expected[row] ?? [])).map((cell) => cell.replaces),
  );
  const newKeys = groupBy(write.isRepair ? [] : idCells, (cell) => cell.value);
  const rekeyedAs = (row: SheetRow): number | undefined =>
    newKeys
      .get(keyOf(row))
      ?.find((cell) => sameCells(row, (expected[cell.row] ?? []).with(cell.column, cell.value)))?.row;
  const rowWas = pairRows(expected, comparable, {
    keyOf,
    knownAs: (row) => {
      const [cell, ...others] =
        keyOf(row) === '' ? [] : (unmendedIds.get(cellAt(row, header.idColumn)) ?? []);
      return rekeyedAs(row) ?? (others.length === 0 ? cell?.row : undefined);
    },
    wasBlank: (row) =>
      row.some((cell) => looseStrays.has(cell)) && row.every((cell) => cell === '' || sentValues.has(cell)),
    wasSent: (value) => sentValues.has(value),
    mayHaveBeen: (row, earlier) =>
      isFalseId(cellAt(comparable[row], header.idColumn)) ||
      (earlier >= write.before.length && (after[row] ?? []).includes(keyOf(expected[earlier]))),
  });
  return {
    write,
    header,
    expected,
    after,
    rowWas,
    columnWas,
    rowNow: inverse(rowWas),
    columnNow,
    columnsMoved,
    sentValues,
  };
}

/** A misplaced write can hit the header itself: a cell of it, or, as a deletion, all of it. */
function currentHeader(write: TabWrite, earlier: SheetRow, after: Grid): SheetRow | undefined {
  const found = findHeader(after);
  if (found) return after[found.row];
  const names = earlier.filter((name) => name !== '');
  const remains = after.find((row) => names.filter((name) => row.includes(name)).length * 2 >= names.length);
  if (remains) return remains;
  const mayBeDeleted = write.deleted.length > 0 || write.appended.some((row) => findHeader([row]));
  return mayBeDeleted && after.length > 0 ? [] : undefined;
}

function inverse(places: readonly (number | undefined)[]): Map<number, number> {
  return new Map(places.flatMap((was, now) => (was === undefined ? [] : [[was, now] as const])));
}

/** What the cell that was at a place holds now; undefined if its row or column is gone. */
export function cellNow(
  { after, rowNow, columnNow }: Aftermath,
  row: number,
  column: number,
): CellValue | undefined {
  const [currentRow, currentColumn] = [rowNow.get(row), columnNow.get(column)];
  return currentRow === undefined || currentColumn === undefined
    ? undefined
    : cellAt(after[currentRow], currentColumn);
}
