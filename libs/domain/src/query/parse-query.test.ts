import fc from 'fast-check';
import { LedgerlineError } from '../errors';
import { formatSelection } from './format-selection';
import { parseQuery, parseSelection, parseSort } from './parse-query';

const only = (query) => parseQuery(query).of[0];

test('a name that is no field, and a quote inside a word, are plain text', () => {
  expect(only('Re:Start')).toEqual({ kind: 'word', text: 'Re:Start' });
  expect(only('12"').text).toBe('12"');
  expect(only('title:"say \\"hi\\""').text).toBe('say "hi"');
});

test.each([
  ['year >= 1975', 'year>=1975'],
  ['artist: bowie -genre : live', 'artist:bowie -genre:live'],
  ['artist:“david bowie” „low“', 'artist:"david bowie" low'],
  ['time<2:00', 'duration<2:00'],
  ['Album: The Movie', '"Album:" The Movie'],
])('%s reads as %s', (typed, plain) => {
  expect(parseQuery(typed)).toEqual(parseQuery(plain));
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
  ['artist:(bowie OR bjork)', /character 1 .* \(artist:a OR artist:b\)/],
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

const spelt = (query) => formatSelection(parseSelection(query));

test.each([
  ['Rock and Roll', 'Rock "and" Roll'],
  ['to be or not to be', 'to be "or" "not" to be'],
  ['(Live)', '"(Live)"'],
  ["(I Can't Get No", '"(I" Can\'t Get No'],
  ['Sunn O)))', 'Sunn "O)))"'],
  ['artist:sunn O)))', 'artist:sunn "O)))"'],
  ['title:(Live)', 'title:"(Live)"'],
  ['OR', '"OR"'],
  ['Either OR', 'Either "OR"'],
  ['AND I love her', '"AND" I love her'],
  ['Like it or not year:1990', 'Like it "or" "not" year:1990'],
  ['Limit: none - Help!', '"Limit:" none Help!'],
])('the title %s is only words', (query, words) => {
  expect(spelt(query)).toBe(words);
});

test.each([
  ['a b OR c AND d', '(a b OR c d)'],
  ['a (b OR NOT c)', 'a (b OR -c)'],
  ['genre:jazz or not (year:1999 and vbr:yes)', '(genre:jazz OR -(year:1999 vbr:yes))'],
  ['-(a b) NOT -c', '-(a b) c'],
  ['(title:(Live) OR album:"a)")', '(title:"(Live)" OR album:"a)")'],
  ['title^=a title$=b genre==c genre!=d title.exact:E', 'title^=a title$=b genre==c -genre=d title.exact:E'],
  ['played:14d added:2026-01..2026-02', 'lastPlayedAt:2w addedAt>=2026-01 addedAt<=2026-02'],
  ['duration<=3:30 size>5mb', 'durationMs<211000 size>5000000'],
  ['limit:120min type:Radio sort:-plays,title', 'type:radio sort:-playCount,title limit:2h'],
])('%s is read as %s', (query, meaning) => {
  expect(spelt(query)).toBe(meaning);
});

test.each([
  ['  a (year:1999 OR b', /character 5 .* bracket is not closed/],
  ['moon rating>=high', /character 6 of the query \(rating>=high\): rating takes a number/],
  ['a OR limit:5', /character 3 .* each side/],
  ['(a limit:5)', /character 4 .* whole query/],
  ['a limit:0', /character 3 .* count, size or time/],
  ['played<7d', /use lastPlayedAt:7d/],
  ['type:video', /one of song, radio/],
  [`${'('.repeat(11)}year:1${')'.repeat(11)}`, /character 11 .* more than 10 deep/],
])('the fault in %s is pointed at', (query, message) => {
  expect(() => parseSelection(query)).toThrow(message);
});
