import { groupBy } from '../collections';
import { cellNow } from './aftermath';
import type { Aftermath } from './aftermath';
import { cellAt, idOf, isBlankRow } from './layout';
import type { CellValue, SheetRow } from './layout';
import type { CellWrite } from './tab-write';

/** A cell that holds a value meant for another one. `value` is what it should hold. */
export interface Stray extends Required<CellWrite> {
  /** False when a person may have typed the very value that was written. */
  isCertain: boolean;
}

const placeOf = (row: number, column: number): string => `${row} ${column}`;

/** The cells that a write hit by mistake, because rows or columns moved while it was on its way. */
export function findStrays(aftermath: Aftermath): Stray[] {
  const { write, expected, after, rowWas, columnWas, columnsMoved, sentValues } = aftermath;
  const sent = new Map(write.cells.map((cell) => [placeOf(cell.row, cell.column), cell]));
  const missed = groupBy(
    write.cells.filter(({ row, column, value }) => cellNow(aftermath, row, column) !== value),
    (cell) => cell.value,
  );
  const missedColumns = new Map(
    [...missed].map(([value, cells]) => [value, new Set(cells.map((c) => c.column))]),
  );
  const missedRows = new Map([...missed].map(([value, cells]) => [value, new Set(cells.map((c) => c.row))]));
  const knownStrays = new Set(write.cells.map((cell) => cell.replaces));
  const firstByKey = new Map(write.before.map((row) => [idOf(row, aftermath.header.idColumn), row]));
  const strays: Stray[] = [];

  for (const [row, cells] of after.entries()) {
    if (isBlankRow(cells)) continue;
    const oldRow = rowWas[row];
    const key = idOf(cells, aftermath.columnNow.get(aftermath.header.idColumn));
    const earlier =
      oldRow === undefined
        ? key === '' || sentValues.has(key)
          ? []
          : firstByKey.get(key)
        : expected[oldRow];
    const wasAppended = oldRow !== undefined && oldRow >= write.before.length;
    const isShuffled = wasAppended && (columnsMoved || sameValues(cells, earlier ?? []));

    for (const [column, oldColumn] of columnWas.entries()) {
      const [holds, held] = [cellAt(cells, column), cellAt(earlier, oldColumn)];
      if (holds === held) continue;
      const intended =
        oldRow === undefined || oldColumn === undefined ? undefined : sent.get(placeOf(oldRow, oldColumn));
      if (intended?.value === holds) continue;

      const isCertain =
        sent.get(placeOf(row, column))?.value === holds ||
        intended?.replaces === holds ||
        (oldRow === undefined && holds !== '' && knownStrays.has(holds)) ||
        (isShuffled && (holds === '' || (earlier ?? []).includes(holds)));
      // The rows may have moved once more since, so a value that missed its cell is sought everywhere.
      const isLikely =
        earlier !== undefined &&
        missed.has(holds) &&
        (columnsMoved ||
          oldColumn === aftermath.header.idColumn ||
          missedColumns.get(holds)?.has(column) ||
          missedRows.get(holds)?.has(oldRow ?? -1));
      if (isCertain || isLikely) strays.push({ row, column, value: held, replaces: holds, isCertain });
    }
  }
  if (columnsMoved || rowWas.some((was, row) => was !== undefined && was !== row)) return strays;
  // Nothing has moved, so a value in more cells than it was sent to is a person's paste.
  const hits = groupBy(strays, (stray) => stray.replaces);
  return strays.filter(
    ({ isCertain, replaces }) =>
      isCertain ||
      replaces === '' ||
      (hits.get(replaces)?.length ?? 0) <= (missed.get(replaces)?.length ?? 0),
  );
}

function sameValues(left: SheetRow, right: SheetRow): boolean {
  const values = (row: SheetRow): string => JSON.stringify(row.filter((cell) => cell !== '').sort());
  return values(left) === values(right);
}

/** The rows that a write may have destroyed by mistake, laid out in today's columns. */
export function findLostRows(aftermath: Aftermath): SheetRow[] {
  const { write, header, expected, rowNow, columnWas } = aftermath;
  const deleted = new Set(write.deleted);
  const blanks = write.cells.filter((cell) => cell.value === '').length;
  const wasBlanked = (row: SheetRow): boolean =>
    idOf(row, header.idColumn) === '' && row.filter((cell) => cell !== '').length <= blanks;
  // Of identical rows, it makes no difference which one went.
  const intended = groupBy(deleted, (row) => JSON.stringify(expected[row]));

  return expected
    .filter((row, index) => {
      if (rowNow.has(index) || isBlankRow(row)) return false;
      if (index >= write.before.length) return write.isRepair;
      if (intended.get(JSON.stringify(row))?.pop() !== undefined) return false;
      return deleted.size > 0 || wasBlanked(row);
    })
    .map((row) => columnWas.map((column): CellValue => cellAt(row, column)));
}
