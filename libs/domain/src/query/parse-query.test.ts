import fc from 'fast-check';
import { LedgerlineError } from '../errors';
import { parseQuery, parseSort } from './parse-query';

const only = (query) => parseQuery(query).of[0];

test('a name that is no field, and a quote inside a word, are plain text', () => {
  expect(only('Re:Start').of[0]).toMatchObject({ field: 'title', text: 'Re:Start' });
  expect(only('12"').of[0].text).toBe('12"');
  expect(only('title:"say \\"hi\\""').text).toBe('say "hi"');
});

test('numbers take units, comparisons and open ranges', () => {
  expect(only('sample_rate>=44.1k')).toEqual({
    kind: 'number',
    field: 'sampleRate',
    comparison: '>=',
    value: 44_100,
  });
  expect(only('year:..1999').of).toEqual([{ kind: 'number', field: 'year', comparison: '<=', value: 1999 }]);
});

test.each([
  ['year:soon', /year takes a number/],
  ['moon title:"blue', /character 6 .* not closed/],
  ['vbr:maybe', /true or false/],
  ['title>a', /cannot be compared/],
  ['a '.repeat(51), /more than 50 terms/],
  ['a'.repeat(2001), /longer than 2000/],
])('a bad query is refused with the cause: case %#', (query, cause) => {
  expect(() => parseQuery(query)).toThrow(cause);
});

test('an unknown sort field is refused', () => {
  expect(() => parseSort('artist,-colour')).toThrow(/Cannot sort by "-colour"/);
});

test('any text is either understood or refused in words', () => {
  const piece = fc.oneof(
    fc.constantFrom('year', 'title', ':', '=', '<', '"', '\\', '-', '..', ' ', '1', '\n'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      try {
        return parseQuery(pieces.join('')).kind === 'all';
      } catch (error) {
        return error instanceof LedgerlineError;
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
