import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { magnatuneSongs, tempFolder, zipOf } from '@ledgerline/testing';
import { report, timeCommand } from './measure';

const TRACKS = 100_000;

const tracks = Array.from({ length: TRACKS }, (_, index) => ({
  artist: `Artist ${Math.floor(index / 50)}`,
  albumname: `Album ${Math.floor(index / 10)}`,
  trackname: `Song ${index}`,
  tracknum: (index % 10) + 1,
  year: 2003 + (index % 20),
  seconds: 120 + (index % 300),
  magnatunegenres: 'Classical,Baroque',
  artistdesc: `Music for lute and viol, as played by group number ${Math.floor(index / 50)}`,
  url: `http://shop.example/all/${index}.mp3`,
}));
const folder = tempFolder();
const file = join(folder, 'song_info_xml.zip');
await writeFile(file, zipOf({ 'song_info.xml': magnatuneSongs(tracks) }));

console.log(`A zipped catalogue of ${TRACKS} tracks`);
for (const [label, count] of [
  ['first import', 'added'],
  ['the same again', 'unchanged'],
] as const) {
  const run = await timeCommand(['catalogue', 'add', file], { LEDGERLINE_DATA: join(folder, 'data') });
  if ((run.result as Record<string, number>)[count] !== TRACKS)
    throw new Error(`The import gave ${JSON.stringify(run.result)}.`);
  report(label, run.seconds, 's');
  report(`${label}, peak memory`, run.peakMiB, 'MiB', 400);
}
