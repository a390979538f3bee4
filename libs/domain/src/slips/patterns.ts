import { groupBy } from '../collections';
import { isIdentifying, type Column } from './column';
import { isNamed, isPartOf, rewordedRows } from './deliberate';

/** Fewer cells than this are what a hand does: an edit, or a swap. */
export const FEWEST_CELLS = 3;
/** So many are a pattern even among values that rows share, or in rows that lie apart. */
const MANY_CELLS = 5;
/** The share of a column's changes that a pattern must explain, where chance could explain a few. */
export const MOST = 0.75;
const ROW_OFFSETS = [1, -1, 2, -2, 3, -3, 4, -4, 5, -5];

/** The rows of a run whose values all stand some rows from where they were. */
export function shiftedRows(column: Column): { rows: number[]; offset: number } {
  // A remaster that loses its suffix gets the titles of its original, and so does an untitled copy.
  const isMeant = (row: number, giver: number): boolean =>
    isPartOf(column.nowAt(row), column.wasAt(row)) ||
    (column.field === 'title' && isNamed(column, row) && !column.differs(giver));
  let best = { rows: Array<number>(), offset: 0 };
  for (const offset of ROW_OFFSETS) {
    const follows = (row: number): boolean =>
      row >= 0 && row < column.now.length && column.nowAt(row) === column.wasAt(row - offset);
    const runs: number[][] = [];
    let reached = -1;
    for (const start of column.filled) {
      if (start <= reached || !follows(start)) continue;
      const run: number[] = [];
      for (reached = start; follows(reached); reached++)
        if (column.differs(reached) && column.nowAt(reached) !== '') run.push(reached);
      const source = (offset > 0 ? start : reached - 1) - offset;
      const wasCut = column.differs(source) && column.nowAt(source) === '';
      const isLong = run.length + Number(wasCut) >= FEWEST_CELLS && column.distinctNow(run) > 1;
      if (isLong && !run.every((row) => isMeant(row, row - offset))) runs.push(run);
    }
    const rows = runs.flat();
    if (rows.length > best.rows.length) best = { rows, offset };
  }
  return best;
}

/** The rows that passed their values round among themselves, as in a sort of this column alone. */
export function permutedRows(column: Column): number[] {
  const givers = groupBy(column.changed, (row) => column.wasAt(row));
  const moved = column.filled.filter((row) => givers.get(column.nowAt(row))?.pop() !== undefined);
  if (moved.length < FEWEST_CELLS) return [];
  const spansOrder = (rows: readonly number[]): boolean =>
    isInOrder(column.now.slice(rows[0], (rows.at(-1) ?? 0) + 1));
  const swapped = swappedRows(column);
  // An earlier swap was made by hand, unless it turns out to be a part of a sorted whole.
  const rows = spansOrder(moved)
    ? moved
    : moved.filter((row) => !(swapped.has(row) && column.changeAt(row)?.isTaken));
  if (rows.length < FEWEST_CELLS) return [];
  const isSorted = spansOrder(rows);
  const distinct = column.distinctNow(rows);
  const areFewSwaps = rows.every((row) => swapped.has(row)) && (rows.length <= 4 || distinct <= 2);
  if (areFewSwaps && !isSorted) return [];
  if (isIdentifying(column.field)) return rows;
  const areRare = rows.every((row) => column.holdersOf(column.nowAt(row)).length === 1);
  const isBeyondChance = isSorted || (distinct >= FEWEST_CELLS && (areRare || rows.length >= MANY_CELLS));
  return isBeyondChance && rows.length >= column.filled.length * MOST ? rows : [];
}

/** The rows that have exchanged their values with another. */
export function swappedRows(column: Column): Set<number> {
  const moves = new Set(column.filled.map((row) => `${column.wasAt(row)}\n${column.nowAt(row)}`));
  return new Set(column.filled.filter((row) => moves.has(`${column.nowAt(row)}\n${column.wasAt(row)}`)));
}

let collators: Intl.Collator[] | undefined;

/** Sheets sorts typed numbers by their size, and numbers that are text by their digits. */
function isInOrder(texts: readonly string[]): boolean {
  const filled = texts.filter((text) => text !== '');
  collators ??= [false, true].map((numeric) => new Intl.Collator('en', { numeric }));
  return collators.some((collator) => {
    const steps = filled.slice(1).map((text, at) => collator.compare(text, filled[at] ?? ''));
    return steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
  });
}

/** The rows that gave up a name of their own for one that was another row's, and how many got any new name. */
export function borrowingRows(column: Column): { rows: number[]; renamed: number } {
  if (!column.isText) return { rows: [], renamed: 0 };
  const [reworded, swapped] = [rewordedRows(column), swappedRows(column)];
  const renamed = column.filled.filter(
    (row) => !reworded.has(row) && !swapped.has(row) && !isNamed(column, row),
  );
  const rows = renamed.filter((row) => {
    const holders = column.holdersOf(column.nowAt(row)).length;
    if (isIdentifying(column.field)) return holders > 0;
    return holders === 1 && column.holdersOf(column.wasAt(row)).length === 1;
  });
  return { rows, renamed: renamed.length };
}

/** Names that stand in other rows than their own, in any order, as after a part of a sort or a paste. */
export function misplacedRows(column: Column): number[] {
  const { rows, renamed } = borrowingRows(column);
  const isPattern = isIdentifying(column.field)
    ? rows.length >= FEWEST_CELLS && column.distinctNow(rows) > 1 && rows.length * 2 >= renamed
    : column.distinctNow(rows) >= MANY_CELLS && rows.length >= renamed * MOST;
  return isPattern ? rows : [];
}

/** The rows over which one title, or another value that is a single track's, was filled. */
export function overfilledRows(column: Column): number[] {
  if (!isIdentifying(column.field)) return [];
  const reworded = rewordedRows(column);
  const typed = column.changed.filter((row) => {
    const change = column.changeAt(row);
    // Recording ids are cleared in bulk on purpose, after a wrong match.
    return column.nowAt(row) === '' ? change?.clears && column.field === 'title' : !change?.isInvalid;
  });
  return [...groupBy(typed, (row) => column.nowAt(row))].flatMap(([text, rows]) => {
    const others = rows.filter((row) => !reworded.has(row));
    const areTogether =
      (rows.at(-1) ?? 0) - (rows[0] ?? 0) < 2 * MANY_CELLS &&
      column.now.slice(rows[0], rows.at(-1)).every((now) => now === text || now === '');
    const isDragged =
      text !== '' && [(rows[0] ?? 0) - 1, (rows.at(-1) ?? 0) + 1].some((row) => column.nowAt(row) === text);
    const fewest = areTogether ? FEWEST_CELLS - Number(isDragged) : MANY_CELLS;
    return rows.length >= fewest && others.length * 2 >= rows.length && column.distinctBefore(rows) > 1
      ? rows
      : [];
  });
}

/** The rows whose values are ones that they had earlier, unless a fill or a replacement only met them. */
export function revertedRows(column: Column): number[] {
  const fresh = column.changed.filter((row) => {
    const change = column.changeAt(row);
    return !change?.isTaken && (column.nowAt(row) !== '' || (change?.clears && change.returnsFrom));
  });
  const rows = [...groupBy(fresh, (row) => column.nowAt(row)).values()]
    .filter((same) => same.every((row) => column.changeAt(row)?.returnsFrom))
    .flat();
  if (rows.length * 2 < fresh.length) return [];
  // Whoever takes back their own fill or replacement a moment later means it.
  const reworded = rewordedRows(column);
  const isOwnUndo =
    rows.every((row) => column.changeAt(row)?.returnsFrom === 'recent-sheet-edit') &&
    (!isIdentifying(column.field) || rows.every((row) => reworded.has(row)));
  return isOwnUndo ? [] : rows;
}
