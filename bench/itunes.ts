import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { chunks, derivedId, urlOfPath, type TrackState } from '@ledgerline/domain';
import { loadTracks, Store } from '@ledgerline/store';
import { tempFolder } from '@ledgerline/testing';
import { generateTracks } from './generated-tracks';
import { report, timeCommand } from './measure';

const SONGS = 100_000;
const PLAYLISTS = 200;
const MOST_MIB = 400;

const dayOf = (seconds: number): Date => new Date(seconds * 1000);

function property([key, value]: [string, unknown]): string {
  if (typeof value === 'boolean') return `\t\t\t<key>${key}</key><${value}/>\n`;
  const type = value instanceof Date ? 'date' : typeof value === 'number' ? 'integer' : 'string';
  const text = value instanceof Date ? value.toISOString() : String(value).replaceAll('&', '&#38;');
  return `\t\t\t<key>${key}</key><${type}>${text}</${type}>\n`;
}

/** Nine in ten are found by the end of their path, and the rest by name. Half are rated, and two in three were played. */
function song({ place, content }: TrackState, index: number): string {
  const { title, artist, album, genre, year, trackNumber, durationMs } = content?.tags ?? {};
  const path = index % 10 === 0 ? `Converted/${index}.m4a` : place.path;
  const properties = {
    ...{
      'Track ID': index + 1,
      Name: title,
      Artist: artist,
      'Album Artist': artist,
      Album: album,
      Genre: genre,
    },
    ...{
      Kind: 'MPEG audio file',
      Size: content?.size,
      'Total Time': durationMs,
      'Track Number': trackNumber,
      Year: year,
    },
    ...{
      'Date Modified': dayOf(1.5e9),
      'Date Added': dayOf(1.2e9 + index),
      'Bit Rate': 256,
      'Sample Rate': 44_100,
    },
    ...(index % 3 > 0 && { 'Play Count': (index % 40) + 1, 'Play Date UTC': dayOf(1.6e9 + index) }),
    ...(index % 2 === 0 && { Rating: ((index % 5) + 1) * 20 }),
    ...(index % 20 === 0 && { Loved: true }),
    ...{
      'Persistent ID': derivedId(path),
      'Track Type': 'File',
      'File Folder Count': 5,
      'Library Folder Count': 1,
    },
    Location: urlOfPath(`/Users/me/Music/iTunes/iTunes Media/Music/${path}`),
  };
  return `\t\t<key>${index + 1}</key>\n\t\t<dict>\n${Object.entries(properties).map(property).join('')}\t\t</dict>\n`;
}

function playlist(properties: object, indexes: readonly number[]): string {
  const items = indexes.map((index) => `\t\t\t<dict>\n${property(['Track ID', index + 1])}\t\t\t</dict>\n`);
  return `<dict>\n${Object.entries(properties).map(property).join('')}<key>Playlist Items</key>\n<array>\n${items.join('')}</array>\n</dict>\n`;
}

const folder = tempFolder();
const [file, url] = [join(folder, 'Library.xml'), `file:${join(folder, 'library.db')}`];
const all = Array.from({ length: SONGS }, (_, index) => index);
const store = await Store.open(url);
await generateTracks(store, SONGS);
appendFileSync(
  file,
  '<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0">\n<dict>\n<key>Tracks</key>\n<dict>\n',
);
for (const some of chunks(all, 1000)) {
  const indexes = new Map(some.map((index) => [derivedId('track', String(index)), index]));
  const tracks = [...(await loadTracks(store, [...indexes.keys()])).values()];
  appendFileSync(file, tracks.map((track) => song(track, indexes.get(track.id) ?? 0)).join(''));
}
await store.close();
appendFileSync(
  file,
  `</dict>\n<key>Playlists</key>\n<array>\n${playlist({ Name: 'Library', Master: true }, all)}`,
);
for (const [number, some] of chunks(all, SONGS / PLAYLISTS).entries())
  appendFileSync(file, playlist({ Name: `List ${number}` }, some));
appendFileSync(file, '</array>\n</dict>\n</plist>\n');

console.log(
  `An iTunes library of ${SONGS.toLocaleString('en')} songs, onto as many tracks in SQLite, without a map`,
);
for (const [label, count] of [
  ['first import', 'updated'],
  ['second import', 'unchanged'],
] as const) {
  const { seconds, peakMiB, result } = await timeCommand(['import', file], {
    LEDGERLINE_DATA: folder,
    DATABASE_URL: url,
  });
  if ((result as Record<string, unknown>)[count] !== SONGS)
    throw new Error(`The ${label} gave ${JSON.stringify(result).slice(0, 1000)}.`);
  report(label, seconds, 's');
  report(`${label}, peak memory`, peakMiB, 'MiB', MOST_MIB);
}
