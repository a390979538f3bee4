import { statusLine } from './browse';

test.each([
  [0, 0, 0, '0 tracks, 0 seconds, 0 B'],
  [1, 61_000, 1500, '1 track, 1 minute, 1.5 kB'],
  [1204, 268_860_000, 9_400_000_000, '1,204 tracks, 3 days 2 hours 41 minutes, 9.4 GB'],
])('%d tracks', (trackCount, durationMs, size, line) => {
  expect(statusLine({ trackCount, durationMs, size })).toBe(line);
});
