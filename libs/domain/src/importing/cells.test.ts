import { dateOrderOf, readTime } from './cell-times';
import { RatingScale, readCount, readLengthMs, readRating } from './cell-values';
import { comparedNamesOf, namesAgree } from './song-names';
import { useInTags } from './tag-ratings';

test.each([
  ['2024-02-01T20:15:00+01:00', '2024-02-01T19:15:00.000Z'],
  ['2024-02-01 20:15:00.123456789-03:30', '2024-02-01T23:45:00.123Z'],
  ['2024-02-01 20:15:00 +0100 CET', '2024-02-01T19:15:00.000Z'],
  ['01.02.2024, 20:15', '2024-02-01T20:15:00.000Z'],
  ['2/13/24 12:15 AM', '2024-02-13T00:15:00.000Z'],
  ['Thu, 1 Feb 2024 20:15:00 GMT', '2024-02-01T20:15:00.000Z'],
  ['February 1st, 2024', '2024-02-01T00:00:00.000Z'],
  ['20240201', '2024-02-01T00:00:00.000Z'],
  ['45323.5', '2024-02-01T12:00:00.000Z'],
  ['1706818500.5', '2024-02-01T20:15:00.500Z'],
  ['0001-01-01 00:00:00+00:00', null],
  ['01/02/2024', undefined],
  ['2024-02-31', undefined],
  ['2024', undefined],
])('the time %s is %s', (text, time) => expect(readTime(text, { zone: 'utc' })).toBe(time));

test('a date proves its order, or takes that of its table', () => {
  expect(['13/2/2024', '2/13/2024', '1/2/2024', '2/2/2024'].map(dateOrderOf)).toEqual([
    'dmy',
    'mdy',
    'either',
    undefined,
  ]);
  expect(readTime('1/2/2024', { order: 'mdy', zone: 'utc' })).toMatch(/^2024-01-02/);
});

test('numbers read as people write them', () => {
  expect(['1,234', '1.234', '1 234', '1234.0', '1.5', '-1'].map(readCount)).toEqual([
    1234,
    1234,
    1234,
    1234,
    undefined,
    undefined,
  ]);
  expect(['3:05', '0:03:05', '185', '185000'].map((text) => readLengthMs(text))).toEqual(
    Array(4).fill(185_000),
  );
  expect(['★★★½☆', '3,5', '7/10', '70%', '3.5 stars'].map((text) => readRating(text, 5))).toEqual(
    Array(5).fill(3.5),
  );
  expect(['6', 'good', '1/0'].map((text) => readRating(text, 5))).toEqual([undefined, undefined, undefined]);
});

test('a scale of ratings is taken only where it is plain', () => {
  const topOf = (...ratings) => {
    const scale = new RatingScale();
    ratings.forEach((text, at) => scale.see(text, `Line ${at + 1}`));
    return scale.top();
  };
  expect([topOf('1', '4'), topOf('1'), topOf('0.8', '1'), topOf('20', '90')]).toEqual([5, 5, 1, 100]);
  expect(() => topOf('4', '8', '2')).toThrow(/Line 2 has the rating 8/);
});

test.each([
  [{ POPM: '196', PLAYCOUNT: '7' }, 4, 7],
  [{ POPM: '1' }, 1, 0],
  [{ POPM: '186' }, 3.5, 0],
  [{ FMPSRATING: '1.0', RATING: '1', FMPSPLAYCOUNT: '3.0' }, 5, 3],
  [{ RATING: '3' }, 3, 0],
  [{ RATING: '80' }, 4, 0],
  [{ RATING: '900' }, null, 0],
  [{ SHAREDUSERRATING: '99' }, 5, 0],
])('the tags %j give %s stars and %s plays', (tags, rating, playCount) =>
  expect(useInTags(new Map(Object.entries(tags)))).toMatchObject({ rating, playCount }),
);

test.each([
  [{ artist: 'the bees and ANN', title: 'Dont Go (feat. Cy)' }, true],
  [{ artist: 'Bees', title: 'Don’t Go', durationMs: 201_000 }, true],
  [{ artist: 'Bees', title: 'Don’t Go' }, false],
  [{ artist: 'Bees & Ann', title: 'Don’t Go', durationMs: 240_000 }, false],
  [{ artist: 'Bees & Ann', title: 'Don’t Go (Live)' }, false],
  [{ artist: 'Bees & Ann', title: 'Don’t Go', album: 'In Concert' }, false],
  [{ title: 'Don’t Go', durationMs: 200_000 }, false],
])('%j is the same song: %s', (names, agrees) => {
  const song = { artist: 'The Bees & Ann', title: "Don't Go", album: 'Hive', durationMs: 200_000 };
  expect(namesAgree(comparedNamesOf(names), comparedNamesOf(song))).toBe(agrees);
});
