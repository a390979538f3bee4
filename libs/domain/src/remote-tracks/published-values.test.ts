import { parsePublishedTime, parseRunningTime } from './published-values';

test.each([
  ['Tue, 05 Mar 2024 10:30:00 GMT', '2024-03-05T10:30:00.000Z'],
  ['Tue, 5 Mar 2024 10:30 -0500', '2024-03-05T15:30:00.000Z'],
  ['Tuesday, 05 March 2024 10:30:00 PST', '2024-03-05T18:30:00.000Z'],
  ['Di, 05 Mar 24 10:30:00 CET', '2024-03-05T09:30:00.000Z'],
  ['05 Mar 2024 10:30:00', '2024-03-05T10:30:00.000Z'],
  ['March 5, 2024 1:30 pm', '2024-03-05T13:30:00.000Z'],
  ['2024-03-05T10:30:00+01:00', '2024-03-05T09:30:00.000Z'],
  ['2024-03-05 10:30:00', '2024-03-05T10:30:00.000Z'],
  ['2024-03-05', '2024-03-05T00:00:00.000Z'],
  ['episode 12', undefined],
  ['0000-00-00', undefined],
])('the time %s', (text, time) => expect(parsePublishedTime(text)).toBe(time));

test.each([
  ['95', 95_000],
  ['75:30', 4_530_000],
  ['1:02:03.5', 3_723_500],
  ['0', undefined],
  ['an hour', undefined],
])('the length %s', (text, ms) => expect(parseRunningTime(text)).toBe(ms));
