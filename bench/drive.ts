import { openLibrary, openQueue, readConfig } from '@ledgerline/library';
import { pollDrive } from '@ledgerline/sources';
import { realSizeSamples, startGoogleStandIn, tempFolder } from '@ledgerline/testing';
import { report, timeCommand } from './measure';

const ALBUMS = 100;

const google = await startGoogleStandIn();
const samples = await realSizeSamples();
const root = google.drive.addFolder('Music');
for (let album = 0; album < ALBUMS; album++) {
  const folder = google.drive.addFolder(`Album ${album}`, root);
  for (const { name, bytes } of samples) google.drive.addFile(name, folder, bytes);
}
const tracks = ALBUMS * samples.length;
const bytes = ALBUMS * samples.reduce((sum, sample) => sum + sample.bytes.length, 0);
const env = { ...google.env, LEDGERLINE_DATA: tempFolder() };

const { result } = await timeCommand(['scan', `drive:${root}`], env);
if ((result as { added: number }).added !== tracks)
  throw new Error(`The scan gave ${JSON.stringify(result)}.`);
console.log(
  `Scanning ${tracks.toLocaleString('en')} files of real size (${(bytes / 1e9).toFixed(1)} GB) on the Drive stand-in`,
);
report('Download requests', google.requests.count('files.download') / tracks, 'a track', 1.5);
report('Bytes downloaded', (100 * google.requests.downloadedBytes) / bytes, '%', 5);
report('Listing requests', google.requests.count('files.list'), 'in all');

const library = await openLibrary(readConfig(env));
const queue = await openQueue(library);
google.requests.clear();
await pollDrive(library, queue, new AbortController().signal);
report('Idle poll', google.requests.count('drive'), 'requests', 2);
await queue.close();
await library.close();
await google.close();
