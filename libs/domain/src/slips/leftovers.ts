import { groupBy } from '../collections';
import { headerName } from '../sheet/columns';
import { cellAt, idOf } from '../sheet/layout';
import { ownColumns, type TabReading } from './changes';
import type { HeldCell } from './hold';

/**
 * Where the cells of an accepted slip that the library never takes stand today: people's own by their id and header,
 * and junk rows by what they hold. A cell that was changed since is left out.
 */
export function findLeftovers(
  { grid, header }: Pick<TabReading, 'grid' | 'header'>,
  cells: readonly HeldCell[],
): HeldCell[] {
  const own = ownColumns(grid, header);
  const rowsOf = groupBy(grid.keys(), (row) => idOf(grid[row], header.idColumn));
  const stands = ({ row, column, after }: HeldCell): boolean => cellAt(grid[row], column) === after;
  const isUnderItsName = ({ column, name }: HeldCell): boolean =>
    String(cellAt(grid[header.row], column)) === name;
  return [...groupBy(cells, ({ row }) => row).values()].flatMap((inRow) => {
    const key = inRow[0]?.key ?? '';
    const placedIn = (row: number): HeldCell[] =>
      inRow.map((cell) => ({ ...cell, row, column: own.get(headerName(cell.name)) ?? cell.column }));
    const isThere = (cell: HeldCell): boolean => stands(cell) && isUnderItsName(cell);
    const candidates = (rowsOf.get(key) ?? []).filter((row) => row > header.row).map(placedIn);
    if (key === '') return candidates.find((placed) => placed.every(isThere)) ?? [];
    return candidates.length === 1 ? candidates.flat().filter(isThere) : [];
  });
}
