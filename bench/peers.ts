import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findProgram, tempFolder, TestProcess } from '@ledgerline/testing';
import { median, report } from './measure';
import { PAGE_SIZE, searchesOf } from './search';
import { timeCall } from './subsonic-client';
import { startSupysonic } from './supysonic';

const ROUNDS = 3;

/** beets and Supysonic are slow enough for a few rounds to tell. */
export async function measurePeers(music: string, tracks: number): Promise<void> {
  const searches = Array.from({ length: ROUNDS }, (_, round) => Object.values(searchesOf(round, tracks)));
  console.log('The like in beets and Supysonic');
  await measureBeets(music, searches[0] ?? []);

  const supysonic = await startSupysonic(music, tracks);
  try {
    const times: number[] = [];
    for (const words of searches.flat()) {
      const parameters = `query=${encodeURIComponent(words)}&songCount=${PAGE_SIZE}&albumCount=0&artistCount=0`;
      times.push((await timeCall(supysonic, 'search3', parameters)).ms);
    }
    report('Supysonic, search', median(times), 'ms');
    report('Supysonic, rescan', await supysonic.timeScan(), 's');
  } finally {
    await supysonic.process.stop();
  }
}

async function measureBeets(music: string, searches: readonly string[]): Promise<void> {
  if (!findProgram('beet')) throw new Error('This benchmark compares with beets. Install it: apt-get install beets');
  const folder = tempFolder();
  const settings = `library: ${join(folder, 'db')}\ndirectory: ${music}\nimport: {copy: no, write: no, autotag: no}\n`;
  await writeFile(join(folder, 'config.yaml'), settings);
  const env = { PATH: process.env['PATH'], HOME: folder, BEETSDIR: folder, LANG: 'C.UTF-8' };
  const time = async (...args: string[]): Promise<number> => {
    const started = performance.now();
    const command = new TestProcess('beet', args, { env });
    if ((await command.exited()) !== 0) throw new Error(`beet failed: ${command.stderr}`);
    return (performance.now() - started) / 1000;
  };
  await time('import', '--quiet', music);
  report('beets, update', await time('update', '--nomove'), 's');
  const times: number[] = [];
  for (const words of searches) times.push(await time('ls', ...words.split(' ')));
  report('beets, ls', median(times), 's');
}
