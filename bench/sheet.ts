import { MAX_REQUEST_BYTES } from '@ledgerline/google';
import { pollSheet, readState } from '@ledgerline/sheet';
import { startGoogleStandIn } from '@ledgerline/testing';
import { typeIn, valueIn } from '../libs/sheet/src/household.fixture';
import { report, timeCommand } from './measure';
import { householdWith, idOf } from './sheet-tracks';

const ROWS = 50_000;

interface Targets {
  calls?: number;
  seconds?: number;
  peakMiB?: number;
  cells?: number;
}

/** The first release took 7 seconds for one edit, and read the nine columns of every row three times. */
const ONE_EDIT: Targets = { calls: 5, seconds: 7 / 5, peakMiB: 250, cells: (3 * 9 * ROWS) / 4 };

const google = await startGoogleStandIn({ retryBaseMs: 1000 });
google.enforceQuotas();
const home = await householdWith(google, ROWS);

/** Runs the whole command. */
async function measure(label: string, command: 'sync' | 'push', targets: Targets): Promise<void> {
  google.requests.clear();
  const started = performance.now();
  const write: { seconds?: number; journalBytes?: number } = {};
  const stopWatching = google.beforeRequest(async ({ call }) => {
    if (call !== 'values.batchUpdate') return;
    write.seconds = (performance.now() - started) / 1000;
    write.journalBytes = JSON.stringify(await readState(home.library.store, 'sheet.writes')).length;
  });
  const run = await timeCommand(['sheet', command], home.env as Record<string, string>);
  stopWatching();
  const cells = google.requests.all('sheets').reduce((sum, request) => sum + request.cellsRead, 0);
  report(`${label}: Sheets calls`, google.requests.count('sheets'), 'calls', targets.calls);
  report(`${label}: cells read`, cells, 'cells', targets.cells);
  if (write.seconds !== undefined) report(`${label}: until the write`, write.seconds, 's', ONE_EDIT.seconds);
  if (write.journalBytes !== undefined) report(`${label}: journal`, write.journalBytes, 'bytes', 10_000);
  report(`${label}: time`, run.seconds, 's', targets.seconds);
  report(`${label}: CPU time`, run.cpuSeconds, 's');
  report(`${label}: peak memory`, run.peakMiB, 'MiB', targets.peakMiB);
}

console.log(`The Sheet, with ${ROWS} rows, against the stand-in`);
await measure('first sync', 'sync', { calls: 40 });
const largest = Math.max(...google.requests.all('sheets').map((request) => request.bodyBytes));
report('first sync: largest request', largest / 1e6, 'MB', MAX_REQUEST_BYTES / 1e6);
const tab = home.sheet.tab('Music');
if (tab.rows().length !== ROWS + 1) throw new Error('The first sync did not write every row.');

// A push writes as a running server does. A sync does the same, and then reads every cell for people's edits.
for (const [command, targets] of [
  ['push', ONE_EDIT],
  ['sync', { calls: 5 }],
] as const) {
  await home.edit(idOf(25_000), { title: `Edited for a ${command}` });
  await measure(`one library edit, ${command}`, command, targets);
  if (valueIn(tab, idOf(25_000), 'title') !== `Edited for a ${command}`)
    throw new Error('The edit did not reach the Sheet.');
}

typeIn(tab, idOf(100), 'title', 'Edited there');
await measure('one cell edit', 'sync', { calls: 5 });
if ((await home.track(idOf(100))).title !== 'Edited there')
  throw new Error('The edit did not reach the library.');

google.requests.clear();
await pollSheet(home.library, new AbortController().signal);
report('idle poll: Drive requests', google.requests.count('drive'), 'requests', 1);
report('idle poll: Sheets calls', google.requests.count('sheets'), 'calls', 0);

await home.library.close();
await google.close();
