import { findHeader } from './layout';
import { isRereadDue } from './rereading';
import { unsyncedColumns } from './unsynced-columns';
import { shownInConflict } from './wording';

const textsOf = (headers, earlier = []) => {
  const cells = ['drive_id', ...headers];
  return unsyncedColumns(cells, findHeader([cells]), earlier).map(({ text }) => text);
};

test.each([
  ['titel', 'title'],
  ['Song title', 'title'],
  ['Titles', 'title'],
])('a title column that is renamed %s is reported once', (header, field) => {
  expect(textsOf([header, 'artist'], ['title'])).toEqual([
    expect.stringMatching(`"${header}" in B1 .* ${field}\\.$`),
  ]);
});

test.each([
  ['album_artst', 'album_artist'],
  ['Disk', 'disc_number'],
  ['Comments', 'comment'],
  ['Duration', 'duration_ms'],
])('%s nearly names %s', (header, field) => {
  expect(textsOf(['title', header])).toEqual([expect.stringContaining(`rename it ${field}.`)]);
});

test('a column that was synced and is gone, and a second one of a field, are reported', () => {
  expect(textsOf(['title', 'Stil', 'Title'], ['title', 'genre'])).toEqual([
    expect.stringContaining('no column is headed genre'),
    expect.stringContaining('"Title" in D1 is not synced, as B1'),
  ]);
});

test("people's own columns are not, also beside the field that they resemble", () => {
  expect(
    textsOf(['title', 'comment', 'Comments', 'Old title', 'Notes', 'Bought', 'Done', 'Owner', '']),
  ).toEqual([]);
});

test('a Sheet that is slow to read is read again less often', () => {
  const at = new Date(0).toISOString();
  const isDue = (tookMs, now) => isRereadDue(at, { at, since: at, tookMs }, { now, pollMs: 15_000 });
  expect([isDue(500, 15_000), isDue(5000, 45_000), isDue(5000, 60_000)]).toEqual([true, false, true]);
});

test('a conflict shows a length as a clock does', () => {
  expect([shownInConflict('durationMs', 187_000), shownInConflict('year', 1999)]).toEqual(['3:07', '1999']);
});
