import { isLyricsFileOf, readLyrics } from './lyrics';

const timed = (text) => readLyrics(text).lines.map((line) => [line.startMs, line.text]);

test('LRC lines are put in order, with repeats, pauses and the offset', () => {
  const text =
    '[ar:Band]\r\n[offset:+500]\r\n[00:20.5][00:01.25]Again\r\nstray\r\n[00:10]<00:10.00> Word <00:11.00> by word\r\n[01:00.123]';
  expect(timed(text)).toEqual([
    [750, 'Again'],
    [9500, 'Word by word'],
    [20_000, 'Again'],
    [59_623, ''],
  ]);
});

test('plain lyrics keep their stanzas and their labels', () => {
  expect(readLyrics('\n[Chorus: Both]\nOne [00:10]\n\nTwo\n\n')).toEqual({
    synced: false,
    lines: ['[Chorus: Both]', 'One [00:10]', '', 'Two'].map((text) => ({ startMs: null, text })),
  });
});

test.each(['', ' \n', '[ti:Song]\n[00:01.00]'])('%j has no words', (text) => {
  expect(readLyrics(text)).toBeNull();
});

test('endless repeats of a long line are cut to size', () => {
  const { lines } = readLyrics('[00:01]'.repeat(50_000) + 'la'.repeat(100_000));
  expect([lines.length, lines[0].text.length]).toEqual([5000, 1000]);
});

test("a lyrics file has its track's name", () => {
  const names = ['CAFE\u0301 NO. 1.LRC', 'Café No. 1.mp3.lrc', 'Café No.lrc', 'Café No. 1.txt'];
  expect(names.map((name) => isLyricsFileOf('Café No. 1.mp3', name))).toEqual([true, true, false, false]);
});
