import { findHeader, keyedRows } from '../sheet/layout';
import { changesOfRow } from './changes';
import { findSlips } from './find-slips';
import { overwrittenHeader } from './overwritten';
import { simulateRule } from './rule-simulation.fixture';

/** The kinds of slip in one column, whose cells are given with spaces between them and `_` for a blank. */
function judge(field, before, after, returnsFrom = undefined) {
  const cells = (text) => text.split(' ').map((cell) => (cell === '_' ? '' : Number(cell) || cell));
  const grid = [['drive_id', field], ...cells(after).map((cell, at) => [`id${at}`, cell])];
  const header = findHeader(grid);
  const changes = keyedRows(grid, header)
    .flatMap((row, at) =>
      changesOfRow(row, header, new Map(), { values: { [field]: cells(before)[at] || null } }),
    )
    .map((change) => ({ ...change, returnsFrom }));
  return findSlips([{ grid, header, changes }])[0].slips.map(({ kind }) => kind);
}

test.each([
  ['permuted', 'title', 'd a c b', 'a b c d'],
  ['permuted', 'title', 'a b c d', 'd c b a'],
  ['permuted', 'title', 'a b c d e f', 'f d e d e f'],
  ['permuted', 'genre', 'Pop Folk Pop Folk Folk Pop', 'Folk Folk Folk Pop Pop Pop'],
  ['permuted', 'trackNumber', '1 2 3 4 5', '5 4 3 2 1'],
  ['shifted', 'title', 'a b c', '_ a b'],
  ['shifted', 'albumArtist', 'a a b b c c d', 'a a a b b c c'],
  ['shifted', 'trackNumber', '1 2 3 4 5', '1 1 2 3 4'],
  ['filled', 'title', 'a b c', 'a a a'],
])('%s: the %s "%s" becomes "%s"', (kind, field, before, after) => {
  expect(judge(field, before, after)).toEqual([kind]);
});

test.each([
  ['two swaps by hand', 'title', 'a b c d e', 'b a c e d'],
  ['a genre filled down', 'genre', 'Pop Folk Soul _ Jazz', 'Pop Pop Pop Pop Pop'],
  ['a change of case', 'title', 'a b c d', 'A B C D'],
  ['a numbering over wrong numbers', 'trackNumber', '3 1 5 2 4', '1 2 3 4 5'],
  ['a numbering that was one off', 'trackNumber', '2 3 4 5', '1 2 3 4'],
  ['an untitled copy that gets its titles', 'title', 'a b c Track1 Track2 Track3', 'a b c a b c'],
  ['a suffix dropped', 'title', 'a b c a(live) b(live) c(live)', 'a b c a b c'],
])('%s is an edit', (_, field, before, after) => {
  expect(judge(field, before, after)).toEqual([]);
});

test('a return to earlier values is a slip, unless it takes back a fill that was just made in the Sheet', () => {
  expect(judge('genre', 'Pop Pop Pop', 'Folk Soul Folk', 'other-edit')).toEqual(['reverted']);
  expect(judge('genre', 'Pop Pop Pop', 'Folk Soul Folk', 'recent-sheet-edit')).toEqual([]);
  expect(judge('genre', 'Pop Pop Pop', 'Folk Soul Pop', 'other-edit')).toEqual([]);
});

test('a header may be renamed, reordered or deleted, but not pasted over', () => {
  const known = { row: 0, cells: ['drive_id', 'title', 'artist', 'album'] };
  const bases = new Map([['ant', { values: { title: 'Ant' } }]]);
  const row = ['ant', 'Ant', 'Ada', 'Hill'];
  const overwritten = (...grid) => overwrittenHeader(grid, known, bases);
  expect(overwritten(['drive_id', 'song', 'artist', 'album'], row)).toEqual([]);
  expect(overwritten(['title', 'drive_id', 'album', 'artist'], row)).toEqual([]);
  expect(overwritten(row)).toEqual([]);
  expect(overwritten(['drive_id', 'Ant', 'artist', 'album'], row)).toEqual([1]);
  expect(overwritten(row, row)).toEqual([0, 1, 2, 3]);
});

test('over seeded collections, every slip is held whole and no mass edit is', () => {
  const runs = Array.from({ length: 40 }, (_, seed) => simulateRule(seed + 1));
  expect(runs.flatMap(({ broken }) => broken)).toEqual([]);
  expect(runs.reduce((sum, { counts }) => sum + counts.slipsHeld, 0)).toBeGreaterThan(300);
});
