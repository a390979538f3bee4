import { groupBy } from '../collections';
import { headerName } from './columns';
import { cellAt, idOf, type CellValue, type Grid, type Header, type SheetRow } from './layout';
import { sameCells } from './tab-write';

/** Enough rows to tell the columns apart. */
const MOST_WITNESSES = 200;

export interface HeaderDamage {
  /** The tab as it should be, and its header. */
  expected: Grid;
  header: Header;
  after: Grid;
  /** What is left of the header; empty if its row was deleted. */
  remains: SheetRow;
  sentValues: ReadonlySet<CellValue>;
}

/** The header with the names that a misplaced write destroyed, each put back over the column that holds its cells. */
export function withLostNames(damage: HeaderDamage): SheetRow {
  const { expected, header, remains, sentValues } = damage;
  const earlier = expected[header.row] ?? [];
  const columns = [...earlier.keys()];
  // Even a right name, sent by a repair, may have landed over the wrong column.
  const nameless = new Set(
    columns.filter((now) => remains.length === 0 || sentValues.has(cellAt(remains, now))),
  );
  const kept = new Set(remains.filter((_, now) => !nameless.has(now)).map(headerName));
  const lost = new Set(columns.filter((was) => !kept.has(headerName(cellAt(earlier, was)))));
  // If the counts differ, a person has also changed the columns, and their positions are the better guide.
  if (lost.size === 0 || lost.size !== nameless.size) return remains;

  const names = [...remains];
  const name = (now: number, was: number): void => {
    if (!nameless.has(now) || !lost.has(was)) return;
    names[now] = cellAt(earlier, was);
    nameless.delete(now);
    lost.delete(was);
  };
  for (const [now, was] of likeliestColumns(damage)) name(now, was);
  for (const now of [...nameless]) name(now, earlier.indexOf(cellAt(remains, now)));
  for (const now of [...nameless]) name(now, [...lost][0] ?? now);
  return sameCells(names, remains) ? remains : names;
}

/** Pairs of a column now and a column before, those that share most cells first. */
function likeliestColumns({ expected, header, after, sentValues }: HeaderDamage): [number, number][] {
  const byKey = new Map(expected.map((row) => [idOf(row, header.idColumn), row]));
  byKey.delete('');
  const shared = after.slice(0, MOST_WITNESSES).flatMap((row) => {
    const earlier = row.map((_, column) => byKey.get(idOf(row, column))).find(Boolean) ?? [];
    return row.flatMap((cell, now): [number, number][] => {
      const was = cell === '' || sentValues.has(cell) ? -1 : earlier.indexOf(cell);
      return was >= 0 && was === earlier.lastIndexOf(cell) ? [[now, was]] : [];
    });
  });
  return [...groupBy(shared, String).values()]
    .sort((a, b) => b.length - a.length)
    .flatMap((pairs) => pairs.slice(0, 1));
}
