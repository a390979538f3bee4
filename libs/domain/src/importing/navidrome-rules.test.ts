import { parseSelection } from '../query/parse-query';
import { readNavidromePlaylist } from './navidrome-rules';

const conditionOf = (rule) => readNavidromePlaylist(JSON.stringify({ all: [rule] })).selection.condition;

test.each([
  [{ is: { loved: true } }, 'starred:yes'],
  [{ contains: { Title: 'love' } }, 'title:love'],
  [{ isNot: { genre: 'Jazz' } }, '-genre=Jazz'],
  [{ gt: { bitrate: 256 } }, 'bitrate>256000'],
  [{ inTheRange: { year: [1981, 1990] } }, 'year:1981..1990'],
  [{ notInTheLast: { lastPlayed: 30 } }, '-played:30d'],
  [{ any: [{ gt: { rating: 3 } }, { gt: { playCount: 9 } }] }, 'rating>3 OR plays>9'],
])('%j is %s', (rule, query) => expect(conditionOf(rule)).toEqual(parseSelection(query).condition));

test('takes the name, order and limit, among comments', () => {
  const text =
    '// Best\n{"name": "A // B", /* x */ "any": [{"lt": {"rating": 2}}], "sort": "-year,title", "order": "desc", "limit": 5}';
  expect(readNavidromePlaylist(text)).toMatchObject({
    name: 'A // B',
    selection: {
      condition: { of: [{ kind: 'any', of: [{ comparison: '<' }, { kind: 'blank' }] }] },
      sort: [
        { field: 'year', descending: false },
        { field: 'title', descending: true },
      ],
      limit: { unit: 'tracks', value: 5 },
    },
  });
  expect(readNavidromePlaylist('{"all": [], "sort": "random"}')).toMatchObject({ lostOrder: 'random' });
});

test.each([{ inPlaylist: { id: 'a' } }, { is: { lyrics: 'a' } }, { contains: { year: 1 } }])(
  '%j is refused',
  (rule) => expect(() => conditionOf(rule)).toThrow(/has no equal/),
);
