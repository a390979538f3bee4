import fc from 'fast-check';
import { mergeCell } from './merge-cell';

const SYNC = { mode: 'sync', policy: 'merge' };
const sides = (base, cell, library, edited = false, field = 'title') => ({
  field,
  base,
  cell,
  library,
  edited,
});

test.each([
  ['only the cell changed', sides('a', 'b', 'a'), 'take'],
  ['only the library changed', sides('a', 'a', 'b'), 'write'],
  ['a field was cleared on purpose', sides('a', 'a', null, true), 'write'],
  ['both changed', sides('a', 'b', 'c'), 'conflict'],
  ['both changed alike', sides('a', 'b', 'b'), 'agree'],
  ['no base, and a blank cell', sides(undefined, null, 'a'), 'write'],
  ['no base, and a blank field', sides(undefined, 'a', null), 'take'],
  ['no base, and a cleared field', sides(undefined, 'a', null, true), 'conflict'],
  ['no base, and a tag that differs', sides(undefined, 'a', 'b'), 'take'],
  ['no base, and an edit that differs', sides(undefined, 'a', 'b', true), 'conflict'],
  ['a person blanked the cell', sides('a', null, 'a'), 'write'],
  ["another program's duration", sides(undefined, 215_040, 215_000, false, 'durationMs'), 'agree'],
  ['both measured anew', sides(100, 215_040, 215_000, false, 'durationMs'), 'agree'],
  ['a typed duration', sides(215_000, 215_040, 215_000, false, 'durationMs'), 'take'],
  ['a duration far off', sides(100, 300_000, 215_000, false, 'durationMs'), 'conflict'],
  ['a year that is close', sides(undefined, 1999, 2000, true, 'year'), 'conflict'],
])('%s', (_, given, outcome) => expect(mergeCell(given, SYNC)).toBe(outcome));

const value = fc.constantFrom(null, 'a', 'b', 'c');
const anySides = fc.record({
  field: fc.constant('title'),
  cell: value,
  library: value,
  base: fc.oneof(value, fc.constant(undefined)),
  edited: fc.boolean(),
});
const policy = fc.constantFrom('merge', 'db-wins');
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 1000 });

function synced(before, rules = SYNC) {
  const outcome = mergeCell(before, rules);
  if (outcome === 'wait') return before;
  const winner = outcome === 'take' ? before.cell : before.library;
  return {
    ...before,
    cell: winner,
    library: winner,
    base: winner,
    edited: before.edited || outcome === 'take',
  };
}

test('one sync settles a cell', () => {
  holds(anySides, policy, (given, policy) => {
    const rules = { mode: 'sync', policy };
    expect(mergeCell(synced(given, rules), rules)).toBe('agree');
  });
});

test('no mode overwrites what a person typed without keeping it', () => {
  holds(anySides, policy, fc.constantFrom('sync', 'push', 'pull'), (given, policy, mode) => {
    if (mergeCell(given, { mode, policy }) === 'write') expect([null, given.base]).toContain(given.cell);
  });
});

test('a blank cell never blanks the library, and an edit that was never synced is never replaced', () => {
  holds(anySides, policy, fc.constantFrom('sync', 'push', 'pull'), (given, policy, mode) => {
    if (mergeCell(given, { mode, policy }) !== 'take') return;
    expect(given.cell).not.toBeNull();
    if (given.edited && policy === 'merge') expect(given.library).toBe(given.base);
  });
});

test('a push never changes the library, a pull never the Sheet, and a push does not alter what a sync ends with', () => {
  holds(anySides, policy, (given, policy) => {
    expect(mergeCell(given, { mode: 'push', policy })).not.toBe('take');
    expect(['agree', 'take', 'wait']).toContain(mergeCell(given, { mode: 'pull', policy }));
    const rules = { mode: 'sync', policy };
    expect(synced(synced(given, { mode: 'push', policy }), rules)).toEqual(synced(given, rules));
  });
});

test('under db-wins the library keeps every value that it has', () => {
  holds(anySides, (given) => {
    if (given.library !== null)
      expect(synced(given, { mode: 'sync', policy: 'db-wins' }).library).toBe(given.library);
  });
});

test('two installations that share a cell come to rest with one value', () => {
  holds(anySides, anySides, (first, second) => {
    let cell = first.cell;
    const homes = [first, second];
    for (const turn of [0, 1, 0, 1]) ({ cell } = homes[turn] = synced({ ...homes[turn], cell }));
    expect(homes.map((home) => mergeCell({ ...home, cell }, SYNC))).toEqual(['agree', 'agree']);
  });
});
