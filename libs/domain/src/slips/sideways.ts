import { groupBy, unique } from '../collections';
import type { CellChange } from './changes';
import type { Column } from './column';
import { FEWEST_CELLS, MOST } from './patterns';

const COLUMN_OFFSETS = [1, -1, 2, -2, 3, -3];
const ROW_OFFSETS = [0, 1, -1];
/** People copy these into one another on purpose. */
const PERSONS: readonly (string | undefined)[] = ['artist', 'albumArtist', 'composer'];

interface Copy {
  from: Column;
  to: Column;
  rows: number[];
}

/** The changes that a paste into the wrong columns explains: the first list shows it, the second goes with it. */
export function sidewaysChanges(
  columns: readonly Column[],
  trackCount: number,
  readOnly: ReadonlySet<number>,
): { evidence: CellChange[]; others: CellChange[] } {
  const synced = new Map(
    columns.flatMap((column) => (column.field ? [[column.index, column] as const] : [])),
  );
  for (const down of ROW_OFFSETS) {
    for (const offset of COLUMN_OFFSETS) {
      const copies = [...synced.values()].flatMap((to) => {
        const from = synced.get(to.index - offset);
        return (from && copyBetween(from, to, down, trackCount)) ?? [];
      });
      if (!isPaste(copies, offset)) continue;
      const rows = unique(copies.flatMap((copy) => copy.rows));
      const places = copies.flatMap(({ from, to }) => [from.index, to.index]);
      const [left, right] = [Math.min(...places) - Math.abs(offset), Math.max(...places) + Math.abs(offset)];
      const isInReach = ({ index }: Column): boolean =>
        copies.length > 1 ? index >= left && index <= right : places.includes(index);
      const hitIn = (column: Column): CellChange[] => {
        const from = columns.find(({ index }) => index === column.index - offset);
        // A path or a link has no base to compare with.
        const wasPasted = (row: number): boolean =>
          readOnly.has(column.index - offset) || column.nowAt(row) === from?.wasAt(row - down);
        const changes = rows.flatMap((row) => column.changeAt(row) ?? []);
        if (column.field) return isInReach(column) ? changes : [];
        // What is new in one of people's own columns was typed, unless the paste explains it.
        return changes.filter(({ row, before }) => wasPasted(row) || (isInReach(column) && before !== null));
      };
      return {
        evidence: copies.flatMap(({ to, rows: some }) => some.flatMap((row) => to.changeAt(row) ?? [])),
        others: columns.flatMap(hitIn),
      };
    }
  }
  return { evidence: [], others: [] };
}

function copyBetween(from: Column, to: Column, down: number, trackCount: number): Copy | undefined {
  const copied = to.filled.filter((row) => to.nowAt(row) === from.wasAt(row - down));
  const [first, last] = [copied[0] ?? 0, copied.at(-1) ?? 0];
  if (copied.length < to.filled.filter((row) => row >= first && row <= last).length * MOST) return undefined;
  // Two values that changed places were swapped by hand, unless their whole columns did.
  const kept = copied.filter((row) => from.nowAt(row - down) !== to.wasAt(row) || to.wasAt(row) === '');
  const rows = copied.length === trackCount ? copied : kept;
  return rows.length > 0 ? { from, to, rows } : undefined;
}

function isPaste(copies: readonly Copy[], offset: number): boolean {
  const unusual = copies.filter((copy) => !isUsualCopy(copy));
  const byRow = groupBy(
    copies.flatMap(({ rows }) => rows),
    (row) => row,
  );
  const inBlock = [...byRow.values()].filter((cells) => cells.length > 1).flat();
  if (inBlock.length >= FEWEST_CELLS && unusual.length > 0) return true;
  return Math.abs(offset) === 1 && unusual.some(({ rows }) => rows.length >= FEWEST_CELLS);
}

/** One name for another, an album that is named for its artist, or one number that another column happens to hold. */
function isUsualCopy({ from, to, rows }: Copy): boolean {
  if (PERSONS.includes(from.field) && PERSONS.includes(to.field)) return true;
  if (to.distinctNow(rows) > 1) return false;
  if (!from.isText && !to.isText) return !rows.some((row) => to.changeAt(row)?.isInvalid);
  return PERSONS.includes(from.field) && to.field === 'album' && to.distinctBefore(rows) === 1;
}
