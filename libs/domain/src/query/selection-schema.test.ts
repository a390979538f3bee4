import { parseSelection } from './parse-query';
import { readSelection } from './selection-schema';

const title = { kind: 'text', field: 'title', text: 'a' };

test('what is left out is filled in, so that a stored selection says everything', () => {
  expect(readSelection({ condition: title, sort: [{ field: 'year' }] })).toEqual({
    condition: { ...title, match: 'contains', folding: 'folded' },
    sort: [{ field: 'year', descending: false }],
  });
});

test.each([
  [{ condition: { ...title, field: 'title; DROP TABLE tracks' } }, /at condition.field/],
  [{ condition: { kind: 'not', of: { ...title, text: '\0' } } }, /at condition.of.text/],
  [{ condition: { ...title, field: 'comment', folding: 'rhythmbox' } }, /no rhythmbox folding/],
  [{ condition: title, limit: { unit: 'tracks', value: 0 } }, /at limit.value/],
  [{ condition: title, colour: 'red' }, /colour/],
  [{ condition: { kind: 'any', of: Array(1_000_000).fill(title) } }, /more than 800 conditions/],
  [null, /not valid/],
])('a bad selection is refused with its place: case %#', (input, message) => {
  expect(() => readSelection(input)).toThrow(message);
});

test('nesting far deeper than the stack is refused', () => {
  let condition = title;
  for (let depth = 0; depth < 200_000; depth++) condition = { kind: 'not', of: condition };
  expect(() => readSelection({ condition })).toThrow(/more than 40 deep/);
});

test('the deepest text fits the limits of the JSON form', () => {
  const selection = parseSelection(`${'a OR b -('.repeat(10)}a OR b -c${')'.repeat(10)}`);
  expect(readSelection(selection)).toEqual(selection);
});
