import type { Dice } from '@ledgerline/testing';
import type { CellValue, Grid } from '../sheet/layout';
import { GENRES, phrase } from './collection.fixture';

/** A tab whose header is its first row, and whose first columns are DrivePlayer's. */
type Cells = CellValue[][];
type Hand = (cells: Cells, dice: Dice) => void;

export const [ID, TITLE, ARTIST, ALBUM, NUMBER, YEAR, LENGTH, GENRE, COMMENT] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** What a hand makes of a tab. */
export function handled(grid: Grid, hand: Hand, dice: Dice): Cells {
  const width = grid[0]?.length ?? 0;
  const padded = (row: readonly CellValue[] = []): CellValue[] => range(0, width).map((at) => row[at] ?? '');
  const cells = grid.map(padded);
  hand(cells, dice);
  return Array.from(cells, padded);
}

function range(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, at) => from + at);
}

function at(cells: Cells, row: number, column: number): CellValue {
  return cells[row]?.[column] ?? '';
}

function put(cells: Cells, row: number, column: number, value: CellValue): void {
  (cells[row] ??= [])[column] = value;
}

function albumRows(cells: Cells, dice: Dice): number[] {
  const album = at(cells, 1 + dice.below(cells.length - 1), ALBUM);
  return range(1, cells.length).filter((row) => at(cells, row, ALBUM) === album);
}

/** All rows, or at least three neighbours. */
function someRows(cells: Cells, dice: Dice): number[] {
  if (dice.chance(0.5)) return range(1, cells.length);
  const first = 1 + dice.below(cells.length - 3);
  return range(first, first + 3 + dice.below(cells.length - first - 2));
}

function sort(cells: Cells, dice: Dice, columns: readonly number[], by: number): void {
  const [rows, direction] = [someRows(cells, dice), dice.pick([1, -1])];
  const compare = (a: CellValue, b: CellValue): number =>
    a === '' || b === ''
      ? Number(a === '') - Number(b === '')
      : direction * (typeof a === 'number' ? a - Number(b) : String(a).localeCompare(String(b), 'en'));
  const sorted = rows.map((row) => [...(cells[row] ?? [])]).sort((a, b) => compare(a[by] ?? '', b[by] ?? ''));
  for (const [place, row] of rows.entries())
    for (const column of columns) put(cells, row, column, at(sorted, place, column));
}

function paste(
  cells: Cells,
  rows: number[],
  columns: number[],
  down: number,
  right: number,
  cuts = false,
): void {
  const copied = cells.map((row) => [...row]);
  for (const row of cuts ? rows : []) for (const column of columns) put(cells, row, column, '');
  for (const row of rows)
    for (const column of columns) put(cells, row + down, column + right, at(copied, row, column));
}

function pasteRowsOff(cells: Cells, dice: Dice, columns: number[]): void {
  const rows = someRows(cells, dice);
  const down = dice.pick([1, 1, 2, -1, -2].filter((offset) => (rows[0] ?? 0) + offset > 0));
  paste(cells, rows, columns, down, 0, dice.chance(0.3));
}

function change(
  cells: Cells,
  rows: number[],
  column: number,
  to: (text: string, place: number) => CellValue,
): void {
  for (const [place, row] of rows.entries())
    put(cells, row, column, to(String(at(cells, row, column)), place));
}

function swap(cells: Cells, dice: Dice, columns: readonly number[]): void {
  const [one = 1, other = 1] = dice.shuffled(range(1, cells.length));
  for (const column of columns) {
    const kept = at(cells, one, column);
    put(cells, one, column, at(cells, other, column));
    put(cells, other, column, kept);
  }
}

const allBut = (cells: Cells, column: number): number[] =>
  range(0, cells[0]?.length ?? 0).filter((one) => one !== column);
const SHARED = [ARTIST, ALBUM, YEAR, GENRE];

export const SLIPS = {
  'sort the titles alone': (cells, dice) => sort(cells, dice, [TITLE], TITLE),
  'sort a shared column alone': (cells, dice) => {
    const column = dice.pick(SHARED);
    sort(cells, dice, [column], column);
  },
  'sort all but the ids': (cells, dice) =>
    sort(cells, dice, allBut(cells, ID), dice.pick([TITLE, ARTIST, LENGTH])),
  'sort some columns': (cells, dice) =>
    sort(cells, dice, range(TITLE, 3 + dice.below(6)), dice.pick([TITLE, ARTIST])),
  'sort the ids alone': (cells, dice) => sort(cells, dice, [ID], ID),
  'paste titles rows off': (cells, dice) => pasteRowsOff(cells, dice, [TITLE]),
  'paste a block rows off': (cells, dice) => pasteRowsOff(cells, dice, range(TITLE, 3 + dice.below(7))),
  'paste a column off': (cells, dice) => {
    const first = dice.pick([TITLE, ARTIST, ALBUM]);
    const columns = range(first, first + 1 + dice.below(COMMENT - first));
    paste(cells, someRows(cells, dice), columns, 0, first === TITLE ? 1 : dice.pick([1, -1]));
  },
  'fill a title down': (cells, dice) => {
    const [first = 1, ...rows] = someRows(cells, dice);
    change(cells, rows, TITLE, () => at(cells, first, TITLE));
  },
  'paste over the ids': (cells, dice) => {
    const rows = someRows(cells, dice);
    dice.pick([
      () => paste(cells, rows, [TITLE], 0, -1),
      () => paste(cells, rows, range(TITLE, COMMENT + 1), 0, -1),
      () => paste(cells, rows.slice(0, -1), [ID], 1, 0),
      () => change(cells, rows, ID, () => at(cells, rows[0] ?? 1, ID)),
      () => change(cells, rows, ID, () => ''),
    ])();
  },
  'paste over the header': (cells, dice) => {
    const rows = dice.pick([[1], range(1, cells.length)]);
    paste(cells, rows, dice.pick([[TITLE], range(TITLE, COMMENT + 1), range(ID, COMMENT + 1)]), -1, 0);
  },
} satisfies Record<string, Hand>;

export const EDITS = {
  'fill a value down': (cells, dice) => {
    const column = dice.pick([...SHARED, COMMENT]);
    const rows = dice.pick([someRows, albumRows])(cells, dice);
    const typed =
      column === YEAR ? 1960 + dice.below(60) : column === GENRE ? dice.pick(GENRES) : phrase(dice, 2);
    const value = (dice.chance(0.5) && at(cells, rows[0] ?? 1, column)) || typed;
    change(cells, rows, column, () => value);
  },
  'find and replace': (cells, dice) => {
    const word = dice.pick([' (Remastered)', 'Track', 'The ', phrase(dice, 1), ' Songs']);
    const other = word.includes(' ') ? '' : dice.pick(['Part', phrase(dice, 1)]);
    for (const column of [TITLE, ARTIST, ALBUM])
      change(cells, range(1, cells.length), column, (text) => text.replaceAll(word, other));
  },
  'change the case': (cells, dice) => {
    const isUpper = dice.chance(0.5);
    change(cells, someRows(cells, dice), dice.pick([TITLE, ARTIST, ALBUM]), (text) =>
      isUpper ? text.toUpperCase() : text.toLowerCase(),
    );
  },
  'number an album': (cells, dice) => change(cells, albumRows(cells, dice), NUMBER, (_, place) => place + 1),
  'title an album': (cells, dice) => change(cells, albumRows(cells, dice), TITLE, () => phrase(dice, 3)),
  'retag an album': (cells, dice) => {
    const rows = albumRows(cells, dice);
    const values = { [ARTIST]: phrase(dice, 2), [ALBUM]: phrase(dice, 3), [GENRE]: dice.pick(GENRES) };
    for (const [column, value] of Object.entries(values)) change(cells, rows, Number(column), () => value);
  },
  'copy artists to album artists': (cells, dice) =>
    paste(cells, someRows(cells, dice), [ARTIST], 0, (cells[0]?.indexOf('album_artist') ?? 0) - ARTIST),
  'swap two values': (cells, dice) => swap(cells, dice, [dice.pick([TITLE, NUMBER, ...SHARED])]),
  'swap two songs': (cells, dice) => swap(cells, dice, range(TITLE, YEAR)),
  'swap title and artist': (cells, dice) => {
    const row = 1 + dice.below(cells.length - 1);
    cells[row]?.splice(TITLE, 2, at(cells, row, ARTIST), at(cells, row, TITLE));
  },
} satisfies Record<string, Hand>;

export const pasteErrors: Hand = (cells, dice) =>
  change(cells, someRows(cells, dice), dice.pick([TITLE, ...SHARED]), () =>
    dice.pick(['#REF!', '#N/A', 'Loading...']),
  );

/**
 * Whether a slip left what a hand may leave on purpose, as docs/sheet-slips.md lists it. It looks only at the
 * cells, and knows nothing of the rule.
 */
export function isLikeAnEdit(before: Grid, after: Grid): boolean {
  const ids = (grid: Grid): string => JSON.stringify(grid.flatMap((row) => row[ID] || []).sort());
  if (ids(before) !== ids(after) || JSON.stringify(before[0]) !== JSON.stringify(after[0])) return false;
  const rowOf = new Map(after.map((row) => [row[ID], row]));
  return range(TITLE, COMMENT + 2).every((column) => {
    const moves = before.slice(1).flatMap((row) => {
      const [was = '', now = ''] = [row[column], rowOf.get(row[ID])?.[column]];
      return was === now || now === '' ? [] : [{ was, now }];
    });
    const areSwaps = moves.every(({ was, now }) =>
      moves.some((other) => other.was === now && other.now === was),
    );
    const values = new Set(moves.map(({ now }) => now));
    const isOwnColumn = [...values].every((value) => before.some((row) => row[column] === value));
    const isSelfTitled =
      column === ALBUM && values.size === 1 && new Set(moves.map(({ was }) => was)).size === 1;
    const isFill = column !== TITLE && isOwnColumn && values.size <= 2 && !areSwaps;
    const isFew = moves.length < (column === TITLE && values.size === 1 ? 2 : 3);
    return isFew || (areSwaps && moves.length <= 4) || isFill || isSelfTitled;
  });
}
