import { record, sized } from './figures';
import { median, report } from './measure';
import type { MpdServer } from './mpd-server';
import type { ServedLibrary } from './served-library';

const ROUNDS = 15;

/** The servers take turns, so that a busy moment falls on both. */
export async function measureRescan(ours: ServedLibrary, mpd: MpdServer, tracks: number): Promise<void> {
  const [theirSeconds, ourSeconds, waits]: [number[], number[], number[]] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    theirSeconds.push(await mpd.timeUpdate());
    const { seconds, counts, longestWaitMs } = await ours.scan();
    if (counts?.unchanged !== tracks) throw new Error(`The rescan gave ${JSON.stringify(counts)}.`);
    ourSeconds.push(seconds);
    waits.push(longestWaitMs);
  }
  console.log(`A rescan with no change in a running server, median of ${ROUNDS}`);
  report('MPD', median(theirSeconds), 's');
  report('Ledgerline', median(ourSeconds), 's');
  report('  slowest answer to a call meanwhile', median(waits), 'ms');
  record(sized('Rescan', tracks), median(ourSeconds) / median(theirSeconds), 'times MPD', 1);
}
