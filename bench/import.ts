import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '@ledgerline/testing';
import { report, timeCommand } from './measure';

const ENTRIES = 100_000;
const REMOTE_TRACKS_PER_WRITE = 1000;
const MOST_MIB = 400;
const GENRES = ['Rock', 'Jazz', 'Folk', 'Électronique', 'Classical'];

/** Ten songs an album and five albums an artist. Half are rated, and two in three were played. */
function entry(index: number): string {
  const [number, albumIndex] = [(index % 10) + 1, Math.floor(index / 10)];
  const [artist, album, title] = [
    `Artist ${Math.floor(albumIndex / 5)}`,
    `Album ${albumIndex}`,
    `Song ${index}`,
  ];
  const properties = {
    ...{ title, artist, album, genre: GENRES[albumIndex % GENRES.length], composer: 'Unknown' },
    ...{
      'track-number': number,
      duration: 120 + (index % 300),
      'file-size': 3_000_000 + index,
      bitrate: 256,
    },
    location: encodeURI(`file:///old/Music/${artist}/${album}/${number} ${title}.mp3`),
    ...{ mtime: 1_500_000_000, 'first-seen': 1_400_000_000 + index, 'last-seen': 1_700_000_000 },
    ...(index % 2 === 0 && { rating: (index % 5) + 1 }),
    ...(index % 3 > 0 && { 'play-count': (index % 40) + 1, 'last-played': 1_600_000_000 + index }),
    ...{ date: 715_510 + (albumIndex % 60) * 365, 'media-type': 'audio/mpeg' },
  };
  const lines = Object.entries(properties).map(([name, value]) => `    <${name}>${value}</${name}>\n`);
  return `  <entry type="song">\n${lines.join('')}  </entry>\n`;
}

const file = join(tempFolder(), 'rhythmdb.xml');
appendFileSync(file, '<?xml version="1.0" standalone="yes"?>\n<rhythmdb version="2.0">\n');
for (let start = 0; start < ENTRIES; start += REMOTE_TRACKS_PER_WRITE) {
  appendFileSync(
    file,
    Array.from({ length: REMOTE_TRACKS_PER_WRITE }, (_, at) => entry(start + at)).join(''),
  );
}
appendFileSync(file, '</rhythmdb>\n');

console.log(`A rhythmdb.xml of ${ENTRIES.toLocaleString('en')} songs, into SQLite`);
const env = { LEDGERLINE_DATA: tempFolder() };
for (const [label, count] of [
  ['first import', 'added'],
  ['second import', 'unchanged'],
] as const) {
  const { seconds, peakMiB, result } = await timeCommand(['import', file], env);
  if ((result as Record<string, unknown>)[count] !== ENTRIES)
    throw new Error(`The ${label} gave ${JSON.stringify(result)}.`);
  report(label, seconds, 's');
  report(`${label}, peak memory`, peakMiB, 'MiB', MOST_MIB);
}
