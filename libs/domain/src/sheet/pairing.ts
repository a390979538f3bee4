import { groupBy } from '../collections';
import { headerName } from './columns';
import { cellAt, isBlankRow, type CellValue, type Grid, type SheetRow } from './layout';

/** A value in more rows than this says nothing about which row is which. */
const MOST_ROWS_PER_CLUE = 50;
/** What the write carried may have landed in any row, so it only breaks ties. */
const WEIGHT_OF_SENT_VALUE = 0.01;
const MOST_COMPARISONS = 100_000;

/** For each column now, the column that it was; undefined for a new one. */
export function pairColumns(before: SheetRow, after: SheetRow, width: number): (number | undefined)[] {
  const columns = Array.from({ length: width }, (_, column) => column);
  const unpaired = groupBy(columns, (column) => headerName(cellAt(before, column)));
  const paired = columns.map((column) => {
    const name = headerName(cellAt(after, column));
    return name === '' ? undefined : unpaired.get(name)?.shift();
  });
  // Headers that are blank, renamed or overwritten keep their distance from the column to their left.
  const taken = new Set(paired);
  for (const column of columns.filter((candidate) => paired[candidate] === undefined)) {
    const next = (paired.slice(0, column).findLast((earlier) => earlier !== undefined) ?? -1) + 1;
    if (taken.has(next)) continue;
    paired[column] = next;
    taken.add(next);
  }
  return paired;
}

export interface PairingRules {
  keyOf(row: SheetRow): string;
  /** The earlier row that this one is, judging by the misplaced value in its id cell. */
  knownAs(row: SheetRow): number | undefined;
  /** Whether a row holds nothing but what a write put there by mistake. */
  wasBlank(row: SheetRow): boolean;
  /** Whether the write may have put this value into a cell. */
  wasSent(value: CellValue): boolean;
  /** Whether a row may be an earlier one although their keys differ. */
  mayHaveBeen(after: number, before: number): boolean;
}

/** For each row now, the row that it was; undefined for a new or blank one. Both grids have the same columns. */
export function pairRows(before: Grid, after: Grid, rules: PairingRules): (number | undefined)[] {
  const paired = after.map((): number | undefined => undefined);
  const free = new Set(filledRows(before));
  const unpaired = (): number[] => filledRows(after).filter((row) => paired[row] === undefined);
  const pair = (row: number, earlier: number | undefined): void => {
    if (earlier !== undefined && free.delete(earlier)) paired[row] = earlier;
  };
  const keyBefore = (row: number): string => rules.keyOf(before[row] ?? []);
  const keyAfter = (row: number): string => rules.keyOf(after[row] ?? []);

  const byKey = groupBy(free, keyBefore);
  for (const [key, [row, ...others]] of groupBy(unpaired(), keyAfter)) {
    const earlier = byKey.get(key);
    if (
      key !== '' &&
      !rules.wasSent(key) &&
      row !== undefined &&
      others.length === 0 &&
      earlier?.length === 1
    )
      pair(row, earlier[0]);
  }

  const identical = groupBy([...free].reverse(), (row) => contents(before[row]));
  for (const row of unpaired()) pair(row, identical.get(contents(after[row]))?.pop());

  for (const row of unpaired()) pair(row, rules.knownAs(after[row] ?? []));

  const holders = groupBy(
    [...free].flatMap((row) => [...new Set(before[row])].map((value) => ({ row, value }))),
    (clue) => clue.value,
  );
  const unexplained = (): number[] => unpaired().filter((row) => !rules.wasBlank(after[row] ?? []));
  const likenesses = unexplained().flatMap((row) =>
    [...sharedValues(after[row] ?? [], holders, rules)]
      .filter(([earlier]) => keyBefore(earlier) === keyAfter(row) || rules.mayHaveBeen(row, earlier))
      .map(([earlier, shared]) => ({ row, earlier, shared })),
  );
  // A tie goes to the later row: an appended one, rather than the deleted one that it replaces.
  for (const { row, earlier } of likenesses.sort((a, b) => b.shared - a.shared || b.earlier - a.earlier)) {
    if (paired[row] === undefined) pair(row, earlier);
  }

  // The remaining rows share no value with an earlier one, such as a one-cell note that was overwritten.
  const rest = unexplained();
  for (const row of rest.length * free.size <= MOST_COMPARISONS ? rest : []) {
    const isSame = (earlier: number): boolean =>
      keyBefore(earlier) === keyAfter(row) && filledColumns(before[earlier]) === filledColumns(after[row]);
    const isOverwritten = (earlier: number): boolean =>
      (before[earlier] ?? []).every((cell, column) => cell === '' || cellAt(after[row], column) !== '') &&
      (after[row] ?? []).every((cell) => cell === '' || rules.wasSent(cell));
    pair(
      row,
      [...free].find((earlier) => isSame(earlier) || isOverwritten(earlier)),
    );
  }
  return paired;
}

function filledRows(grid: Grid): number[] {
  return grid.flatMap((row, index) => (isBlankRow(row) ? [] : index));
}

function filledColumns(row: SheetRow = []): string {
  return row.flatMap((cell, column) => (cell === '' ? [] : column)).join();
}

function contents(row: SheetRow = []): string {
  return JSON.stringify(row.slice(0, row.findLastIndex((cell) => cell !== '') + 1));
}

function sharedValues(
  row: SheetRow,
  holders: ReadonlyMap<CellValue, { row: number }[]>,
  rules: PairingRules,
): Map<number, number> {
  const shared = new Map<number, number>();
  for (const value of new Set(row)) {
    const clues = value === '' ? [] : (holders.get(value) ?? []);
    if (clues.length > MOST_ROWS_PER_CLUE) continue;
    const weight = rules.wasSent(value) ? WEIGHT_OF_SENT_VALUE : 1;
    for (const clue of clues) shared.set(clue.row, (shared.get(clue.row) ?? 0) + weight);
  }
  return shared;
}
