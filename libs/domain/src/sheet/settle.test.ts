import fc from 'fast-check';
import { settleWrite } from './settle';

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

test('nothing is concluded while the id header is renamed', () => {
  expect(settleWrite(ROCK, [HEADER.with(0, 'file'), A, B, C], true)).toBeNull();
});

test('whatever rows or columns moved before a write, the repair leaves only what was meant', () => {
  const note = ['', 'Side two'];
  const before = [HEADER, A, B, [], note, C];
  const target = fc.record({ row: fc.constantFrom(1, 2, 5), column: fc.constantFrom(1, 2) });
  const cells = fc.uniqueArray(target, { selector: JSON.stringify, maxLength: 3 });
  const rowOrder = fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 });
  const columnOrder = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });

  const property = fc.property(
    cells,
    fc.boolean(),
    fc.oneof(rowOrder, columnOrder),
    (targets, deletes, order) => {
      const sent = write(
        deletes
          ? { deleted: [2] }
          : {
              cells: targets.map((at, n) => ({ ...at, value: `new ${n}` })),
              appended: [['d', 'Dog', 'Ska']],
            },
        before,
      );
      const byRows = order.length === 6;
      const moved = byRows
        ? order.map((row) => before[row])
        : before.map((row) => order.map((column) => row[column] ?? ''));
      const hit = apply(moved, sent);
      const outcome = settleWrite(sent, hit, true);
      fc.pre(outcome !== null);
      const mended = outcome.repair ? apply(hit, outcome.repair) : hit;
      const rows = mended.map((row) =>
        trimmed(byRows ? row : HEADER.map((_, column) => row[order.indexOf(column)] ?? '')),
      );

      const expected = [...before, ...sent.appended].map((row) => {
        const landed = outcome.landed.get(row[0]) ?? {};
        return trimmed([
          row[0] ?? '',
          landed.title ?? row[1] ?? '',
          landed.genre ?? row[2] ?? '',
          row[3] ?? '',
        ]);
      });
      const filled = (grid) => grid.filter((row) => row.length > 0).sort();
      expect(filled(rows)).toEqual(filled(expected.filter(([key]) => !outcome.deletedKeys.includes(key))));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
