import { startGoogleStandIn } from '@ledgerline/testing';
import { valueIn } from '../libs/sheet/src/household.fixture';
import { record } from './figures';
import { report, SIZES, timeCommand } from './measure';
import { householdWith, idOf } from './sheet-tracks';

const MOST_ROWS = Math.max(...SIZES);

/** Seconds for the whole command: the first sync, and one after an edit. */
async function timeSyncs(rows: number): Promise<{ first: number; later: number }> {
  const google = await startGoogleStandIn();
  const home = await householdWith(google, rows);
  const time = async (label: string): Promise<number> => {
    const { seconds } = await timeCommand(['sheet', 'sync'], home.env as Record<string, string>);
    report(`${label}, ${rows.toLocaleString('en')} rows`, seconds, 's');
    return seconds;
  };
  try {
    const first = await time('first sync');
    await home.edit(idOf(rows - 1), { title: 'Edited here' });
    const later = await time('sync of one edit');
    if (valueIn(home.sheet.tab('Music'), idOf(rows - 1), 'title') !== 'Edited here')
      throw new Error('The edit did not reach the Sheet.');
    return { first, later };
  } finally {
    await home.library.close();
    await google.close();
  }
}

console.log('The Sheet, with ten times the rows, against the stand-in');
const [few, many] = [await timeSyncs(Math.round(MOST_ROWS / 10)), await timeSyncs(MOST_ROWS)];
record('Ten times the tracks, first Sheet sync', many.first / few.first, 'times', 11);
record('Ten times the tracks, later Sheet sync', many.later / few.later, 'times', 11);
