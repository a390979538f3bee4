import { openLibrary, openQueue, readConfig } from '@ledgerline/library';
import { addSource, getScan } from '@ledgerline/sources';
import { nextScan } from '@ledgerline/store';
import {
  makeAudio,
  startGoogleStandIn,
  startLedgerline,
  startPostgres,
  startRedis,
  tempFolder,
  waitFor,
} from '@ledgerline/testing';
import { OWNER } from '../libs/library/src/library.fixture';
import { report } from './measure';

/** Others can be given: the number of tracks, and the latency. */
const [TRACKS = 2000, LATENCY_MS = 50] = process.argv.slice(2).map(Number);
const TRACKS_PER_ALBUM = 10;

const [google, postgres, redis] = await Promise.all([
  startGoogleStandIn({ retryBaseMs: 1000 }),
  startPostgres(),
  startRedis(),
]);
const root = google.drive.addFolder('Music');
for (let seed = 0, folder = root; seed < TRACKS; seed++) {
  const album = `Album ${Math.floor(seed / TRACKS_PER_ALBUM)}`;
  if (seed % TRACKS_PER_ALBUM === 0) folder = google.drive.addFolder(album, root);
  google.drive.addFile(`${seed}.mp3`, folder, makeAudio({ tags: { title: `Song ${seed}`, album }, seed }));
}
google.latencyMs = LATENCY_MS;

/** A first scan by workers that are already running, from its start to its end. */
async function timeScan(workerCount: number): Promise<number> {
  const env = {
    ...google.env,
    LEDGERLINE_DATA: tempFolder(),
    LEDGERLINE_DRIVE_QUOTA: '100000000',
    DATABASE_URL: await postgres.newUrl(),
    REDIS_URL: redis.url,
  };
  const library = await openLibrary(readConfig(env));
  const queue = await openQueue(library);
  const workers = Array.from({ length: workerCount }, () => startLedgerline(['worker', 'scanner'], env));
  await waitFor(async () => (await queue.workers()).length === workerCount, 'the workers');
  await addSource(library, OWNER, `drive:${root}`);
  google.requests.clear();
  const { id: jobId } = await waitFor(() => nextScan(library.store), 'the scan to start');
  const startedAt = Date.now();
  const ended = await waitFor(
    async () => (await getScan(library, OWNER, jobId)).finishedAt,
    'the scan',
    3_600_000,
  );
  const seconds = (Date.parse(ended) - startedAt) / 1000;

  const scan = await getScan(library, OWNER, jobId);
  if (scan.counts?.added !== TRACKS) throw new Error(`The scan gave ${JSON.stringify(scan)}.`);
  report(workerCount === 1 ? 'One worker' : `${workerCount} workers`, seconds, 's');
  report('Download requests', google.requests.count('files.download') / TRACKS, 'a track', 1.05);
  await Promise.all(workers.map((worker) => worker.stop()));
  await queue.close();
  await library.close();
  return seconds;
}

console.log(
  `Scanning ${TRACKS.toLocaleString('en')} small files on the Drive stand-in, with ${LATENCY_MS} ms of latency and the quota lifted`,
);
const alone = await timeScan(1);
report('Speed with a second worker', alone / (await timeScan(2)), 'times');
await Promise.all([google.close(), postgres.stop(), redis.stop()]);
