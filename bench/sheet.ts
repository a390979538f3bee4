import { MAX_REQUEST_BYTES } from '@ledgerline/google';
import { pollSheet } from '@ledgerline/sheet';
import { startGoogleStandIn } from '@ledgerline/testing';
import { typeIn, valueIn } from '../libs/sheet/src/household.fixture';
import { report, timeCommand } from './measure';
import { householdWith, idOf } from './sheet-tracks';

const ROWS = 50_000;

const google = await startGoogleStandIn({ retryBaseMs: 1000 });
google.enforceQuotas();
const home = await householdWith(google, ROWS);

/** Runs the whole command, and gives what it printed. */
async function measureSync(label: string, mostCalls?: number): Promise<unknown> {
  google.requests.clear();
  const { seconds, peakMiB, result } = await timeCommand(
    ['sheet', 'sync'],
    home.env as Record<string, string>,
  );
  report(`${label}: Sheets calls`, google.requests.count('sheets'), 'calls', mostCalls);
  report(`${label}: time`, seconds, 's');
  report(`${label}: peak memory`, peakMiB, 'MiB');
  return result;
}

console.log(`The Sheet, with ${ROWS} rows, against the stand-in`);
await measureSync('first sync', 40);
const largest = Math.max(...google.requests.all('sheets').map((request) => request.bodyBytes));
report('first sync: largest request', largest / 1e6, 'MB', MAX_REQUEST_BYTES / 1e6);
const tab = home.sheet.tab('Music');
if (tab.rows().length !== ROWS + 1) throw new Error('The first sync did not write every row.');

await home.edit(idOf(25_000), { title: 'Edited here' });
await measureSync('one library edit', 5);
if (valueIn(tab, idOf(25_000), 'title') !== 'Edited here')
  throw new Error('The edit did not reach the Sheet.');

typeIn(tab, idOf(100), 'title', 'Edited there');
await measureSync('one cell edit', 5);
if ((await home.track(idOf(100))).title !== 'Edited there')
  throw new Error('The edit did not reach the library.');

google.requests.clear();
await pollSheet(home.library, new AbortController().signal);
report('idle poll: Drive requests', google.requests.count('drive'), 'requests', 1);
report('idle poll: Sheets calls', google.requests.count('sheets'), 'calls', 0);

await home.library.close();
await google.close();
