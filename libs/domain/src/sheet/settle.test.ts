import fc from 'fast-check';
import { settleWrite } from './settle';
import { withWholeTab } from './slim-write';

const HEADER = ['drive_id', 'title', 'genre', 'mine'];
const [A, B, C] = [
  ['a', 'Ant', 'Pop', 'x'],
  ['b', 'Bee', 'Folk', '=A1'],
  ['c', 'Cat', '', 'z'],
];
const write = (parts, before = [HEADER, A, B, C]) => ({
  tabId: 1,
  isRepair: false,
  before,
  cells: [],
  appended: [],
  deleted: [],
  ...parts,
});
const ROCK = write({ cells: [{ row: 1, column: 2, value: 'Rock' }] });
const trimmed = (row) => row.slice(0, row.findLastIndex((cell) => cell !== '') + 1);

function apply(grid, { cells, deleted, appended }) {
  const after = grid.map((row) => [...row]);
  for (const { row, column, value } of cells) {
    while (after.length <= row) after.push([]);
    while (after[row].length < column) after[row].push('');
    after[row][column] = value;
  }
  return [...after.filter((_, row) => !deleted.includes(row)), ...appended];
}

test('a write that landed gives its base, even if the tab was sorted afterwards', () => {
  const outcome = settleWrite(ROCK, [HEADER, C, B, A.with(2, 'Rock')], false);
  expect([[...outcome.landed], outcome.repair]).toEqual([[['a', { genre: 'Rock' }]], null]);
});

test("a write that was lost gives no base, and people's other edits are left alone", () => {
  const outcome = settleWrite(ROCK, [HEADER, B.with(2, 'Jazz'), A], false);
  expect([outcome.landed.size, outcome.repair]).toEqual([0, null]);
});

test('a confirmed write that a person typed over counts as landed', () => {
  const after = [HEADER, A.with(2, 'Soul'), B, C];
  expect([true, false].map((wasAccepted) => settleWrite(ROCK, after, wasAccepted).landed.size)).toEqual([
    1, 0,
  ]);
});

test('a value that may be misplaced or typed is put back, and kept as a doubt', () => {
  const outcome = settleWrite(ROCK, [HEADER, A, B.with(2, 'Rock'), C], false);
  expect(outcome.repair.cells).toEqual([{ row: 2, column: 2, value: 'Folk', replaces: 'Rock' }]);
  expect(outcome.doubts).toEqual([{ key: 'b', field: 'genre', value: 'Rock' }]);
});

test('the value of a lost write, pasted over several rows, is a paste', () => {
  expect(settleWrite(ROCK, [HEADER, A, B.with(2, 'Rock'), C.with(2, 'Rock')], false).repair).toBeNull();
});

test('a row that is new since the reading is suspected only if the intended row has moved', () => {
  const fresh = ['n', 'New', 'Rock'];
  expect(settleWrite(ROCK, [HEADER, A, B, C, fresh], false).repair).toBeNull();
  expect(settleWrite(ROCK, [HEADER, B, C, fresh], true).repair.cells).toEqual([
    { row: 3, column: 2, value: '', replaces: 'Rock' },
  ]);
});

test('nothing is concluded while the id header is renamed', () => {
  expect(settleWrite(ROCK, [HEADER.with(0, 'file'), A, B, C], true)).toBeNull();
});

describe('a write that hit the header, while columns moved', () => {
  const inOrder = (order) => (row) => order.map((column) => row[column] ?? '');
  const mended = (sent, after) => apply(after, settleWrite(sent, after, true).repair).map(trimmed);

  test('a deleted header comes back over the columns as they are now', () => {
    const moved = inOrder([2, 0, 1, 3]);
    const after = [A, B, C].map(moved);
    expect(mended(write({ deleted: [3] }), after)).toEqual([...after, moved(HEADER)]);
  });

  test('a name that a repair put over the wrong column moves to its own', () => {
    const moved = inOrder([0, 2, 1, 3]);
    const sent = write({ isRepair: true, cells: [{ row: 0, column: 1, value: 'title', replaces: '' }] });
    const after = [['drive_id', 'title', '', 'mine'], ...[A, B, C].map(moved)];
    expect(mended(sent, after)).toEqual([HEADER, A, B, C].map(moved));
  });
});

test('a repair that lands in an empty row is cleared, although the row that it meant is gone', () => {
  const cells = [
    { row: 1, column: 1, value: 'Ant', replaces: '' },
    { row: 3, column: 2, value: '', replaces: 'Rock' },
  ];
  const { repair } = settleWrite(write({ isRepair: true, cells }), [HEADER, ['', 'Ant'], B, C], true);
  expect(repair.cells).toEqual([{ row: 1, column: 1, value: '', replaces: 'Ant' }]);
});

test('a row whose id was overwritten is known by what stands in its place', () => {
  const cells = [
    { row: 1, column: 0, value: 'a', replaces: 'Rock' },
    { row: 2, column: 1, value: 'Bee', replaces: 'Soul' },
  ];
  const sent = write({ isRepair: true, cells }, [HEADER, ['a', 'Ant'], ['b', 'Bee']]);
  const { repair } = settleWrite(sent, [HEADER, [], ['Rock', 'Bee']], true);
  expect(repair.before[2]).toEqual(['a', 'Ant']);
});

test('a damaged row is mended although its repair has turned another row into its copy', () => {
  const cells = [
    { row: 1, column: 0, value: 'a', replaces: 'Antelope' },
    { row: 1, column: 1, value: 'Ant', replaces: 'Rock' },
  ];
  const before = [HEADER, ['a', 'Ant'], ['b', 'Bee']];
  const after = [HEADER, ['a', 'Ant'], ['Antelope', 'Rock']];
  const { repair } = settleWrite(write({ isRepair: true, cells }, before), after, true);
  expect(apply(after, repair)).toEqual(before);
});

test('a write that was journalled without its tab is repaired just as one with it', () => {
  const note = ['', 'Side two'];
  const before = [HEADER, A, [], B, note, C];
  const bases = new Map([A, B, C].map(([key, title, genre]) => [key, { title, genre: genre || null }]));
  const orderOf = (length) => fc.shuffledSubarray([...Array(length).keys()], { minLength: length });
  const target = fc.record({
    row: fc.constantFrom(1, 3, 5),
    column: fc.constantFrom(1, 2),
    value: fc.constantFrom('new', ''),
  });
  const property = fc.property(
    target,
    orderOf(6),
    orderOf(4),
    orderOf(6),
    (cell, rows, columns, rowsAfter) => {
      const slim = {
        tabId: 1,
        headerRow: 0,
        cells: [cell],
        rows: [0, 2, 4, cell.row].map((row) => [row, before[row]]),
        departures: [A, B, C].map(([key, , , mine]) => [key, 3, mine]),
      };
      const whole = write({ cells: [cell] }, before);
      const moved = rows.map((row) => columns.map((column) => before[row][column] ?? ''));
      const after = rowsAfter.map((row) => apply(moved, whole)[row]);
      const mended = (sent) => {
        const outcome = settleWrite(sent, after, true);
        return outcome && [outcome.landed, outcome.repair && apply(after, outcome.repair).map(trimmed)];
      };
      expect(mended(withWholeTab(slim, bases))).toEqual(mended(whole));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('however rows and columns move around a write and its repairs, only what was meant remains', () => {
  const before = [HEADER, A, B, [], ['', 'Side two'], C];
  const target = fc.record({ row: fc.constantFrom(1, 2, 5), column: fc.constantFrom(1, 2) });
  const targets = fc.uniqueArray(target, { selector: JSON.stringify, maxLength: 3 });
  const swap = fc.record({ ofRows: fc.boolean(), from: fc.nat(6), to: fc.nat(6) });
  const moves = fc.array(fc.array(swap, { maxLength: 2 }), { maxLength: 6 });

  const property = fc.property(targets, fc.boolean(), moves, (cells, deletes, allMoves) => {
    // Columns that move away and back again around a write leave no trace to go by.
    fc.pre(allMoves.flat().filter(({ ofRows }) => !ofRows).length < 2);
    let [grid, columns] = [before, [0, 1, 2, 3]];
    const upcoming = [...allMoves];
    const swapped = (list, from, to, blank) =>
      Array.from(
        { length: Math.max(list.length, from + 1, to + 1) },
        (_, at) => list[at === from ? to : at === to ? from : at] ?? blank,
      );
    const move = () => {
      for (const { ofRows, from, to } of upcoming.shift() ?? []) {
        grid = ofRows
          ? swapped(grid, from + 1, to + 1, [])
          : grid.map((row) => swapped(row, from % 4, to % 4, ''));
        if (!ofRows) columns = swapped(columns, from % 4, to % 4);
      }
    };
    const first = write(
      deletes
        ? { deleted: [2] }
        : { cells: cells.map((at, n) => ({ ...at, value: `new ${n}` })), appended: [['d', 'Dog', 'Ska']] },
      before,
    );
    const outcomes = [];
    for (let sent = first; sent; sent = outcomes.at(-1).repair) {
      move();
      grid = apply(grid, sent);
      move();
      expect(outcomes.push(settleWrite(sent, grid, true))).toBeLessThan(6);
    }

    const [{ landed, deletedKeys }] = outcomes;
    const expected = [...before, ...first.appended]
      .filter(([key]) => !deletedKeys.includes(key))
      .map(([key = '', title = '', genre = '', mine = '']) => [
        key,
        landed.get(key)?.title ?? title,
        landed.get(key)?.genre ?? genre,
        mine,
      ]);
    const filled = (rows) =>
      rows
        .map(trimmed)
        .filter((row) => row.length > 0)
        .sort();
    expect(filled(grid.map((row) => HEADER.map((_, column) => row[columns.indexOf(column)] ?? '')))).toEqual(
      filled(expected),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
