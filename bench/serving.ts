import { setTimeout as sleep } from 'node:timers/promises';
import { record, sized } from './figures';
import { generatedFolder, readEveryFile } from './generated-files';
import { measureListeners } from './listeners';
import { report, SIZES, WITH_SLOW_PEERS } from './measure';
import { MpdServer } from './mpd-server';
import { measurePeers } from './peers';
import { measureRescan } from './rescan';
import { measureSearch } from './search';
import { ServedLibrary } from './served-library';
import { measureStartup } from './startup';

const REST_MS = 20_000;

/** One server and one MPD do for all the measures of a size. */
async function measure(tracks: number): Promise<void> {
  console.log(`Serving ${tracks.toLocaleString('en')} local files`);
  const music = await generatedFolder(tracks);
  const mpd = await MpdServer.start(music, tracks);
  readEveryFile(music);
  const ours = await ServedLibrary.start();
  try {
    report('memory, just started', (await ours.memoryMiB()).now, 'MiB', 200);
    await measureListeners(ours, music, tracks);
    await measureRescan(ours, mpd, tracks);
    await measureSearch(ours, mpd, tracks);
    await sleep(REST_MS);
    const { now, peak } = await ours.memoryMiB();
    console.log(`The server's memory, ${REST_MS / 1000} s after all that`);
    report('at its highest', peak, 'MiB');
    record(sized('Idle memory', tracks), now, 'MiB', 200);
  } finally {
    await Promise.all([ours.stop(), mpd.stop()]);
  }
  await measureStartup(ours.env, tracks);
  if (WITH_SLOW_PEERS) await measurePeers(music, tracks);
}

for (const tracks of SIZES) await measure(tracks);
