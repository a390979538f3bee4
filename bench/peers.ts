import { importIntoBeets } from './beets';
import { median, report } from './measure';
import { withinLimit } from './other-programs';
import { PAGE_SIZE, searchesOf } from './search';
import { timeCall } from './subsonic-client';
import { startSupysonic } from './supysonic';

const ROUNDS = 3;

/** beets and Supysonic are slow enough for a few rounds to tell. */
export async function measurePeers(music: string, tracks: number): Promise<void> {
  const searches = Array.from({ length: ROUNDS }, (_, round) => Object.values(searchesOf(round, tracks)));
  console.log('The like in beets and Supysonic');
  await withinLimit('beets', () => measureBeets(music, tracks, searches[0] ?? []));
  await withinLimit('Supysonic', () => measureSupysonic(music, tracks, searches.flat()));
}

async function measureSupysonic(music: string, tracks: number, searches: readonly string[]): Promise<void> {
  const supysonic = await startSupysonic(music, tracks);
  try {
    const times: number[] = [];
    for (const words of searches) {
      const parameters = `query=${encodeURIComponent(words)}&songCount=${PAGE_SIZE}&albumCount=0&artistCount=0`;
      times.push((await timeCall(supysonic, 'search3', parameters)).ms);
    }
    report('Supysonic, search', median(times), 'ms');
    report('Supysonic, rescan', await supysonic.timeScan(), 's');
  } finally {
    await supysonic.process.stop();
  }
}

async function measureBeets(music: string, tracks: number, searches: readonly string[]): Promise<void> {
  const { run } = await importIntoBeets(music, tracks);
  const time = async (...args: string[]): Promise<number> => (await run(...args)).seconds;
  report('beets, update', await time('update', '--nomove'), 's');
  const times: number[] = [];
  for (const words of searches) times.push(await time('ls', ...words.split(' ')));
  report('beets, ls', median(times), 's');
}
