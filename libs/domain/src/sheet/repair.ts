import { groupBy, unique } from '../collections';
import type { Aftermath } from './aftermath';
import { findLostRows, type Stray } from './damage';
import { cellAt, type SheetRow } from './layout';
import type { TabWrite } from './tab-write';

/** A repair that never holds, as when a script keeps rewriting the cell, must not stop the tab for ever. */
const MOST_REPAIRS = 20;

/** The write that undoes the damage of another; null if there is none. */
export function planRepair(
  aftermath: Aftermath,
  strays: readonly Stray[],
  wasAccepted: boolean,
): TabWrite | null {
  const { write, header, after, rowWas, columnWas } = aftermath;
  const byRow = groupBy(strays, (stray) => stray.row);
  const mended = (row: number): SheetRow => {
    const cells = [...(after[row] ?? [])];
    for (const { column, value } of byRow.get(row) ?? []) cells[column] = value;
    return Array.from(cells, (cell) => cell ?? '');
  };

  // A row appended under the wrong columns is replaced whole, as a misplaced id would make it pass for another row.
  const garbled = new Set(
    strays
      .filter(
        ({ row, column }) =>
          (rowWas[row] ?? -1) >= write.before.length && columnWas[column] === header.idColumn,
      )
      .map((stray) => stray.row),
  );
  const cells = strays
    .filter(({ row }) => !garbled.has(row))
    .map(({ isCertain: _isCertain, ...cell }) => cell);
  const appended = [...findLostRows(aftermath), ...[...garbled].map(mended)];
  const deleted = unique([...garbled, ...survivors(aftermath)]);

  const earlierRepairs = (write.earlierRepairs ?? 0) + Number(write.isRepair && wasAccepted);
  if (cells.length + appended.length + deleted.length === 0 || earlierRepairs >= MOST_REPAIRS) return null;
  const before = after.map((row, index) => (garbled.has(index) ? row : mended(index)));
  return { tabId: write.tabId, isRepair: true, earlierRepairs, before, cells, appended, deleted };
}

/** The garbled rows that a repair failed to delete, unless a person has typed in them since. */
function survivors({ write, after, rowNow, columnWas, sentValues }: Aftermath): number[] {
  return (write.isRepair ? write.deleted : []).flatMap((earlier) => {
    const row = rowNow.get(earlier);
    const isUntouched = (after[row ?? -1] ?? []).every(
      (cell, column) => cell === cellAt(write.before[earlier], columnWas[column]) || sentValues.has(cell),
    );
    return row !== undefined && isUntouched ? [row] : [];
  });
}
