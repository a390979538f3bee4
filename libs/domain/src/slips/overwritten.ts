import { groupBy } from '../collections';
import { headerName } from '../sheet/columns';
import { cellAt, fieldColumns, findHeader, idOf, isBlankRow } from '../sheet/layout';
import type { Grid, Header, SheetRow } from '../sheet/layout';
import type { RowBase } from '../sheet/merge-row';
import { plainText } from './changes';

/** A value that more rows share says nothing about which row is whose. */
const MOST_ROWS_PER_CLUE = 50;

/**
 * By row, the ids that were typed or pasted over. A track that has lost its row is recognised by its values in a
 * row that is not its own id's. If that id is another track's, that track has lost its row in turn.
 */
export function overwrittenIds(
  grid: Grid,
  header: Header,
  rowless: readonly string[],
  bases: ReadonlyMap<string, RowBase>,
): Map<number, string> {
  const texts = grid.map((cells) => new Set(cells.map(plainText)));
  const rowsWith = groupBy(
    texts.flatMap((own, row) => (row > header.row ? [...own].map((text) => ({ text, row })) : [])),
    ({ text }) => text,
  );
  const valuesOf = (key: string): string[] =>
    [...header.fields.keys()]
      .map((field) => plainText(bases.get(key)?.values[field] ?? null))
      .filter(Boolean);
  const likeness = (key: string, row: number): number => {
    const values = valuesOf(key);
    return values.filter((value) => texts[row]?.has(value)).length / (values.length || 1);
  };
  const keyAt = (row: number): string => idOf(grid[row], header.idColumn);
  const rowsOf = groupBy(grid.keys(), keyAt);

  const found = new Map<number, string>();
  const sought = new Set(rowless);
  const placed = new Set<string>();
  const seek = (key: string, clues: readonly string[]): void => {
    const [best] = clues
      .map((value) => rowsWith.get(value) ?? [])
      .flatMap((holders) => (holders.length > MOST_ROWS_PER_CLUE ? [] : holders))
      .map(({ row }) => ({ row, like: likeness(key, row) }))
      .filter(({ row, like }) => !found.has(row) && like >= 0.5 && like > likeness(keyAt(row), row))
      .sort((a, b) => b.like - a.like);
    if (!best) return;
    found.set(best.row, key);
    placed.add(key);
    const displaced = keyAt(best.row);
    if (bases.has(displaced) && rowsOf.get(displaced)?.every((row) => found.has(row))) sought.add(displaced);
  };
  for (const key of sought) seek(key, [plainText(bases.get(key)?.values.title ?? null)].filter(Boolean));
  // The tracks of an album have much in common, so other values count only once titles have shown a slip.
  for (const key of found.size > 0 ? sought : []) if (!placed.has(key)) seek(key, valuesOf(key));
  // If a displaced track is nowhere, the values moved and the ids did not.
  return [...sought].slice(new Set(rowless).size).every((key) => placed.has(key))
    ? found
    : new Map<number, string>();
}

/** A tab's header at the last sync. */
export interface KnownHeader {
  row: number;
  cells: SheetRow;
}

/** The columns of a header that something was pasted over. One name that is retyped, moved or deleted is no slip. */
export function overwrittenHeader(
  grid: Grid,
  known: KnownHeader,
  bases: ReadonlyMap<string, RowBase>,
): number[] {
  const [was, header] = [findHeader([known.cells]), findHeader(grid)];
  const cells = grid[known.row] ?? [];
  if (!was || isBlankRow(cells) || (header && header.row !== known.row)) return [];
  const names = new Set(known.cells.map(headerName));
  const otherFields = new Set(fieldColumns(cells).values());
  const differing = [...known.cells.keys()].filter(
    (column) => headerName(cellAt(cells, column)) !== headerName(cellAt(known.cells, column)),
  );
  const foreign = differing.filter((column) => {
    const name = headerName(cellAt(cells, column));
    return name !== '' && !names.has(name) && !otherFields.has(column);
  });
  const haveMoved = differing.some((column) => cellAt(cells, column) !== '' && !foreign.includes(column));
  const ids = grid.map((row) => idOf(row, was.idColumn)).filter(Boolean);
  // With the header deleted, a track's row stands in its place. A paste would have left some row twice.
  const id = idOf(cells, was.idColumn);
  const isTracksRow = bases.has(id) && new Set(ids).size === ids.length;
  const synced = new Set([was.idColumn, ...was.fields.values()]);
  const lost = foreign.filter((column) => synced.has(column));
  const values = new Set(
    [...bases].flatMap(([key, base]) => [key, ...Object.values(base.values)].map(plainText)),
  );
  const isPaste = lost.length > 1 || lost.some((column) => values.has(plainText(cellAt(cells, column))));
  return isPaste && !haveMoved && !isTracksRow ? differing : [];
}
