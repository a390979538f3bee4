import { groupBy, unique } from '../collections';
import { derivedId } from '../ids';
import type { SheetField } from '../sheet/columns';
import { cellAt, cellName, idOf, looksLikeFormula, type CellValue } from '../sheet/layout';
import { counted, listed, quoted } from '../text';
import type { FieldValue } from '../tracks/metadata';
import { isTrackLink } from '../sheet/read-only-cells';
import { plainText, type CellChange, type TabReading } from './changes';
import { isIdentifying } from './column';
import type { Slip, SlipKind } from './find-slips';

const MOST_COLUMNS_OFF = 3;

export type Verdict = 'accept' | 'reject';

/** A held cell, where the last reading found it. Rows and columns count from 0. */
export interface HeldCell {
  /** The id of the row's track; empty in the header, and in a row that has none. */
  key: string;
  row: number;
  column: number;
  /** The column's header. */
  name: string;
  /** Absent for an id, a header, and in people's own columns. */
  field?: SheetField;
  before: FieldValue;
  /** As it was entered. */
  after: CellValue;
}

/** Cells that wait for a person. Neither side changes them meanwhile. */
export interface Hold {
  id: string;
  kind: SlipKind;
  tabId: number;
  tab: string;
  /** When it was first seen. */
  at: string;
  cells: HeldCell[];
  /** What a person decided, until a sync has carried it out. */
  verdict?: Verdict;
}

export type HoldPlace = Pick<Hold, 'tabId' | 'tab' | 'at'>;

/** The id follows from the cells, so that a verdict never covers more than the person saw. */
export function newHold(kind: SlipKind, place: HoldPlace, cells: readonly HeldCell[]): Hold {
  const inOrder = cells.toSorted((a, b) => a.row - b.row || a.column - b.column);
  const id = derivedId('sheet-hold', String(place.tabId), JSON.stringify(inOrder.map(identityOf)));
  return { id, kind, ...place, cells: inOrder };
}

export function identityOf({ key, name, field, after }: HeldCell): string {
  return `${key}\n${field ?? name}\n${String(after)}`;
}

export function heldCellOf({ grid, header }: TabReading, change: CellChange): HeldCell {
  const { key, row, column, field, before } = change;
  const name = String(cellAt(grid[header.row], column));
  return { key, row, column, name, field, before, after: cellAt(grid[row], column) };
}

/** Of earlier holds, the cells that still hold what they did. Whoever undoes a slip in the Sheet thus ends its hold. */
export function standingHolds(holds: readonly Hold[], reading: TabReading): Hold[] {
  const present = groupBy(
    reading.changes.filter((change) => !change.isTaken).map((change) => heldCellOf(reading, change)),
    identityOf,
  );
  return holds.flatMap((hold) => {
    const identities = unique(hold.cells.map(identityOf));
    const cells = identities.flatMap((identity) => present.get(identity) ?? []);
    // An album that is being numbered by hand looks like a slip halfway, so numbers are judged afresh each time.
    const isNumbersOnly = !hold.verdict && cells.every(({ field }) => field === 'trackNumber');
    const stands = cells.some(({ field }) => field) && !isNumbersOnly;
    return stands ? [{ ...hold, cells }] : [];
  });
}

/** Adds the slips of a reading to the holds that stand. A slip in a column that is held already joins that hold. */
export function withSlips(
  standing: readonly Hold[],
  slips: readonly Slip[],
  reading: TabReading,
  place: HoldPlace,
): Hold[] {
  let holds = [...standing];
  for (const slip of slips) {
    const held = new Set(holds.flatMap((hold) => hold.cells.map(identityOf)));
    const isNew = (change: CellChange): boolean => !held.has(identityOf(heldCellOf(reading, change)));
    const shown = slip.kind === 'reverted' ? slip.changes : slip.evidence;
    if (!shown.some((change) => !change.isTaken && isNew(change))) continue;
    const cells = slip.changes.filter(isNew).map((change) => heldCellOf(reading, change));
    const columns = new Set(cells.map(({ column }) => column));
    const joined = holds.filter(
      (hold) => !hold.verdict && hold.cells.some(({ column }) => columns.has(column)),
    );
    const all = [...joined.flatMap((hold) => hold.cells), ...cells];
    const hold = newHold(joined[0]?.kind ?? slip.kind, { ...place, at: joined[0]?.at ?? place.at }, all);
    holds = [...holds.filter((other) => !joined.includes(other)), hold];
  }
  return holds;
}

/** The cells that a slip pushed into rows without an id. A heading between rows may name an album, and stays. */
export function spilledCells({ grid, header }: TabReading, hold: Hold): HeldCell[] {
  const pushedOut = new Set(hold.cells.map(({ before }) => plainText(before)));
  const titles = new Set(
    hold.cells.filter(({ field }) => isIdentifying(field)).map(({ before }) => plainText(before)),
  );
  const keyed = grid.filter((cells) => idOf(cells, header.idColumn) !== '');
  const lastKeyed = grid.lastIndexOf(keyed.at(-1) ?? []);
  const known = new Set([...pushedOut, ...keyed.flatMap((cells) => cells.map(plainText))]);
  const readOnly = new Set(header.readOnly.values());
  return grid.flatMap((cells, row) => {
    if (row <= header.row || idOf(cells, header.idColumn) !== '') return [];
    const filled = [...cells.entries()].filter(([, cell]) => cell !== '' && !looksLikeFormula(cell));
    const isAtEnd = row > lastKeyed && hold.kind === 'shifted';
    const moved = filled.filter(([column, cell]) => known.has(plainText(cell)) || readOnly.has(column));
    const isJunk =
      moved.some(([, cell]) => titles.has(plainText(cell))) ||
      (isAtEnd && moved.some(([column]) => hold.cells.some((cell) => cell.column === column)));
    return (isJunk ? moved : []).map(([column, after]) => {
      return { key: '', row, column, name: String(cellAt(grid[header.row], column)), before: null, after };
    });
  });
}

/** The cells that a sideways paste pushed past the last header: what the row held, or its link to the app. */
export function overhangingCells({ grid, header }: TabReading, hold: Hold): HeldCell[] {
  const width = (grid[header.row] ?? []).findLastIndex((cell) => cell !== '') + 1;
  const linkColumn = header.readOnly.get('link');
  const rows = groupBy(hold.kind === 'shifted' ? hold.cells : [], ({ row }) => row);
  return [...rows].flatMap(([row, held]) =>
    (grid[row] ?? []).slice(width, width + MOST_COLUMNS_OFF).flatMap((after, at): HeldCell[] => {
      const column = width + at;
      const wasPushed =
        held.some((cell) => cell.before === after && column - cell.column <= MOST_COLUMNS_OFF) ||
        (linkColumn !== undefined && isTrackLink(after) && !isTrackLink(cellAt(grid[row], linkColumn)));
      return wasPushed ? [{ key: held[0]?.key ?? '', row, column, name: '', before: null, after }] : [];
    }),
  );
}

const WHAT_HAPPENED: Readonly<Record<SlipKind, (columns: string) => string>> = {
  permuted: (columns) => `Values in ${columns} are in other tracks’ rows, as after sorting only some columns`,
  shifted: (columns) => `Values in ${columns} are a row or a column off, as after a paste in the wrong place`,
  filled: (columns) => `One value was filled over many rows of ${columns}`,
  reverted: (columns) => `Values in ${columns} went back to earlier ones, as after restoring an old version`,
  ids: () => 'Something was typed or pasted over the ids',
  header: () => 'Something was typed or pasted over the header',
};

/** What seems to have happened, in a sentence. */
export function describeHold({ kind, cells }: Pick<Hold, 'kind' | 'cells'>): string {
  const names = unique(cells.toSorted((a, b) => a.column - b.column).map(({ name }) => name)).filter(Boolean);
  const columns = names.length > 4 ? counted(names.length, 'column') : listed(names);
  return `${WHAT_HAPPENED[kind](columns)}.`;
}

export function describeHeldCell({ row, column, before, after }: HeldCell): string {
  const shown = (value: FieldValue): string =>
    value === null || value === '' ? 'blank' : quoted(String(value));
  return `${cellName(row, column)} was ${shown(before)}, and is ${shown(after)}`;
}
