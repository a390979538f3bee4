import { groupBy } from '../collections';
import { cellNow, type Aftermath } from './aftermath';
import { cellAt, idOf, isBlankRow, type CellValue, type SheetRow } from './layout';
import type { CellWrite } from './tab-write';

/** A cell that holds a value meant for another one. `value` is what it should hold. */
export interface Stray extends Required<CellWrite> {
  /** False when a person may have typed the very value that was written. */
  isCertain: boolean;
}

const placeOf = (row: number, column: number): string => `${row} ${column}`;

/** The cells that one value was sent to but did not reach. */
interface Miss {
  count: number;
  rows: ReadonlySet<number | undefined>;
  columns: ReadonlySet<number>;
  /** One of those rows has moved or gone. */
  hasMoved: boolean;
}

/** The cells that a write hit by mistake, because rows or columns moved while it was on its way. */
export function findStrays(aftermath: Aftermath): Stray[] {
  const { write, header, after, rowWas, columnWas, columnsMoved, sentValues } = aftermath;
  const sent = new Map(write.cells.map((cell) => [placeOf(cell.row, cell.column), cell]));
  const misses = findMisses(aftermath);
  const knownStrays = new Set(write.cells.map((cell) => cell.replaces));
  const earlierOf = earlierContents(aftermath);
  const strays: Stray[] = [];

  for (const [row, cells] of after.entries()) {
    if (isBlankRow(cells)) continue;
    const [oldRow, earlier] = [rowWas[row], earlierOf(row)];
    const wasAppended = oldRow !== undefined && oldRow >= write.before.length;
    const isShuffled = wasAppended && (columnsMoved || sameValues(cells, earlier ?? []));
    // A repair that turns another row into a copy of this one seems to have landed, and leaves this one as it was.
    const key = cellAt(cells, aftermath.columnNow.get(header.idColumn));
    const isUnmended = earlier?.length === 0 || (key !== '' && knownStrays.has(key));

    for (const [column, oldColumn] of columnWas.entries()) {
      const [holds, held] = [cellAt(cells, column), cellAt(earlier, oldColumn)];
      if (holds === held) continue;
      const intended = sent.get(placeOf(oldRow ?? -1, oldColumn ?? -1));
      if (intended?.value === holds) continue;

      const isCertain =
        sent.get(placeOf(row, column))?.value === holds ||
        intended?.replaces === holds ||
        (oldRow === header.row && holds !== '' && sentValues.has(holds)) ||
        (isUnmended && knownStrays.has(holds)) ||
        (isShuffled && (holds === '' || (earlier ?? []).includes(holds)));
      // The rows may have moved once more since, so a value that missed its cell is sought everywhere.
      const miss = misses.get(holds);
      const isLikely =
        miss !== undefined &&
        (earlier !== undefined || miss.hasMoved) &&
        (columnsMoved || oldColumn === header.idColumn || miss.columns.has(column) || miss.rows.has(oldRow));
      if (isCertain || isLikely) strays.push({ row, column, value: held, replaces: holds, isCertain });
    }
  }
  return withoutPastes(strays, misses);
}

function findMisses(aftermath: Aftermath): Map<CellValue, Miss> {
  const missed = aftermath.write.cells.filter(
    ({ row, column, value }) => cellNow(aftermath, row, column) !== value,
  );
  return new Map(
    [...groupBy(missed, (cell) => cell.value)].map(([value, cells]) => [
      value,
      {
        count: cells.length,
        rows: new Set(cells.map(({ row }) => row)),
        columns: new Set(cells.map(({ column }) => column)),
        hasMoved: cells.some(({ row }) => aftermath.rowNow.get(row) !== row),
      },
    ]),
  );
}

/** What a row held before the write: for a copied row, what its original held; undefined if it was never read. */
function earlierContents(aftermath: Aftermath): (row: number) => SheetRow | undefined {
  const { write, header, expected, after, rowWas, columnNow, sentValues } = aftermath;
  const originals = new Map(write.before.map((row) => [idOf(row, header.idColumn), row]));
  return (row) => {
    const oldRow = rowWas[row];
    if (oldRow !== undefined) return expected[oldRow];
    const key = idOf(after[row], columnNow.get(header.idColumn));
    return key === '' || sentValues.has(key) ? [] : originals.get(key);
  };
}

/** A value that is in more cells than it can have strayed to was put there by a person. */
function withoutPastes(strays: readonly Stray[], misses: ReadonlyMap<CellValue, Miss>): Stray[] {
  const hits = groupBy(
    strays.filter((stray) => !stray.isCertain),
    (stray) => stray.replaces,
  );
  return strays.filter(
    ({ isCertain, replaces }) =>
      isCertain || replaces === '' || (hits.get(replaces)?.length ?? 0) <= (misses.get(replaces)?.count ?? 0),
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
  const repaired = new Set(write.isRepair ? write.cells.map((cell) => cell.row) : []);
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
      const wasUnderRepair = repaired.has(index) && idOf(row, header.idColumn) === '';
      return deleted.size > 0 || wasBlanked(row) || wasUnderRepair;
    })
    .map((row) => columnWas.map((column): CellValue => cellAt(row, column)));
}
