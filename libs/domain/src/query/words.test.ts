import { formatSelection } from './format-selection';
import { nearNames, type NearName } from './near-names';
import { parseQuery, parseSelection } from './parse-query';
import { periodOf } from './time-zones';
import { holdsWord, onlyWordsIn, searchableText } from './words';

const finds = (query: string, name: string): boolean =>
  onlyWordsIn(parseQuery(query)).every((word) => holdsWord(searchableText([name]), word));

test.each([
  ['dont', 'Don’t Stop'],
  ["don't", 'Dont Stop'],
  ['don´t', "Don't Stop"],
  ['rem', 'R.E.M.'],
  ['r.e.m.', 'REM'],
  ['acdc', 'AC/DC'],
  ['ac-dc', 'AC/DC'],
  ['"ac dc"', 'AC/DC'],
  ['rock and roll', 'Rock & Roll'],
  ['"rock & roll"', 'Rock and Roll'],
  ['"rock and roll"', "Rock 'n' Roll"],
  ['hip-hop', 'Hip Hop'],
  ['r&b', 'R and B'],
  ['!!!', '!!!'],
  ['help!', 'Help'],
  ['tide - sea', 'Sea Tide'],
  ['"simon and g"', 'Simon + Garfunkel'],
])('%s finds %s', (query, name) => expect(finds(query, name)).toBe(true));

test.each([
  ['!!!', 'Tide'],
  ['c#', 'Ocean'],
  ['100%', '1000'],
  ['a.', 'Sea'],
  ['-', 'Tide'],
])('%s does not find %s', (query, name) => expect(finds(query, name)).toBe(false));

test('a stored rule of the folded fields is written so that it reads as itself, not as a forgiving word', () => {
  const stored = parseSelection('anyfield:r.e.m.');
  expect(stored.condition).toMatchObject({
    of: [
      {
        kind: 'any',
        of: expect.arrayContaining([expect.objectContaining({ field: 'title', text: 'r.e.m.' })]),
      },
    ],
  });
  expect(formatSelection(stored)).toBe('anyfield:r.e.m.');
});

describe('near names', () => {
  const names = ['The Beatles', 'Beat Les Tambours', 'Led Zeppelin', 'Queen', 'Кино', 'Yes'].map(
    (name): NearName => ({ kind: 'artist', name }),
  );
  test.each([
    ['beatels', ['The Beatles']],
    ['the beetles', ['The Beatles']],
    ['zepelin', ['Led Zeppelin']],
    ['ledzepplin', ['Led Zeppelin']],
    ['qeuen', ['Queen']],
    ['кено', ['Кино']],
    ['beatels yesterday', ['The Beatles']],
    ['yas', []],
    ['xylophone', []],
  ])('%s', (query, expected) =>
    expect(nearNames(query.split(' '), names).map(({ name }) => name)).toEqual(expected),
  );
});

describe('days', () => {
  test.each([
    ['2026-12-24', 'Pacific/Auckland', '2026-12-23T11:00', '2026-12-24T11:00'],
    ['2026', 'Asia/Kathmandu', '2025-12-31T18:15', '2026-12-31T18:15'],
    ['2026-03', 'America/New_York', '2026-03-01T05:00', '2026-04-01T04:00'],
    // Clocks there jump over that midnight.
    ['2026-09-06', 'America/Santiago', '2026-09-06T04:00', '2026-09-07T03:00'],
    ['2026-02-03T04', 'UTC', '2026-02-03T04:00', '2026-02-03T05:00'],
  ])('%s in %s', (at, zone, ...bounds) =>
    expect(periodOf(at, zone).map((instant) => new Date(instant).toISOString().slice(0, 16))).toEqual(bounds),
  );

  test("a typed date takes the reader's zone, unless it names one or is a day of release", () => {
    const matching = { whole: false, caseSensitive: false, timeZone: 'Pacific/Auckland' };
    const selection = parseSelection(
      'added>2026-12-24 played:2026@asia/tokyo added<2027-01-01T10:00Z date:1999',
      matching,
    );
    expect(selection.condition.of.map(({ zone }) => zone)).toEqual([
      'Pacific/Auckland',
      'Asia/Tokyo',
      undefined,
      undefined,
    ]);
    expect(parseSelection(formatSelection(selection))).toEqual(selection);
    expect(() => parseSelection('added:2026@Atlantis')).toThrow(/no time zone “Atlantis”/);
  });
});
