import type { TrackPage } from '@ledgerline/library';
import { record, sized } from './figures';
import { median, report } from './measure';
import type { MpdServer } from './mpd-server';
import type { ServedLibrary } from './served-library';

export const PAGE_SIZE = 50;
const [WARM_UP_ROUNDS, ROUNDS, JUMPS] = [200, 25, 5];
const COMMON_WORDS = ['song', 'jazz', 'album', 'classical', 'artist', 'folk', 'rock'];

/** As many searches of each kind. Rare and absent words differ in each round, so that no cache could help. */
export function searchesOf(round: number, tracks: number): Record<string, string> {
  const number = Math.floor(tracks * (0.1 + 0.9 * ((round * 0.618) % 1)));
  return {
    'a common word': COMMON_WORDS[round % COMMON_WORDS.length] ?? '',
    'a rare word': String(number),
    'a common and a rare word': `song ${tracks + Math.floor(tracks / 10) - 1 - number}`,
    'an absent word': `sonata${round}`,
  };
}

export async function measureSearch(ours: ServedLibrary, mpd: MpdServer, tracks: number): Promise<void> {
  const find = (parameters: string): ReturnType<typeof ours.call<TrackPage>> =>
    ours.call<TrackPage>('GET', `tracks?limit=${PAGE_SIZE}&${parameters}`);
  for (let round = ROUNDS; round < ROUNDS + WARM_UP_ROUNDS; round++)
    for (const words of Object.values(searchesOf(round, tracks)))
      await find(`q=${encodeURIComponent(words)}`);

  const times: { kind: string; theirMs: number; ourMs: number }[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [kind, words] of Object.entries(searchesOf(round, tracks))) {
      const theirs = await mpd.timeSearch(words, PAGE_SIZE);
      const { ms, json } = await find(`q=${encodeURIComponent(words)}`);
      // MPD looks in every tag, the year too, so it may find more.
      if (json().items.length > 0 !== theirs.found > 0)
        throw new Error(`The two servers disagree about "${words}".`);
      times.push({ kind, theirMs: theirs.ms, ourMs: ms });
    }
  }

  console.log(`A search for the first ${PAGE_SIZE} tracks, median of ${ROUNDS} of each kind`);
  for (const kind of Object.keys(searchesOf(0, tracks))) {
    const ofKind = times.filter((time) => time.kind === kind);
    report(`MPD, ${kind}`, median(ofKind.map((time) => time.theirMs)), 'ms');
    report(`Ledgerline, ${kind}`, median(ofKind.map((time) => time.ourMs)), 'ms');
  }
  const [theirMs, ourMs] = [
    median(times.map((time) => time.theirMs)),
    median(times.map((time) => time.ourMs)),
  ];
  report('MPD, all kinds', theirMs, 'ms');
  report('Ledgerline, all kinds', ourMs, 'ms');
  record(sized('Search', tracks), ourMs / theirMs, 'times MPD', tracks < 100_000 ? 0.5 : 0.1);

  for (const sort of ['title', '-artist', 'year']) {
    const jumps: number[] = [];
    for (let jump = 0; jump < JUMPS; jump++)
      jumps.push((await find(`sort=${sort}&offset=${Math.floor(tracks * 0.9) + jump}`)).ms);
    report(`Ledgerline, a jump far into the order ${sort}`, median(jumps), 'ms');
  }
}
