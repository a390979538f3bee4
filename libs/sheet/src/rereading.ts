import { isRereadDue, lastSignOfLife } from '@ledgerline/domain';
import { readSettings } from '@ledgerline/library';
import type { Store } from '@ledgerline/store';
import { readState, writeState, type LastSync } from './sheet-state';
import type { SyncResult } from './sync-report';

/** An unchanged version does not prove an unchanged Sheet, so after a sign of life it is read on for a while. */
export async function rereadIfDue(
  store: Store,
  last: LastSync,
  sync: () => Promise<SyncResult>,
): Promise<SyncResult | null> {
  const quiet = await readState(store, 'sheet.quietReading');
  const [now, pollMs] = [Date.now(), (await readSettings(store))['sheet.pollSeconds'] * 1000];
  if (!isRereadDue(last.at, quiet, { now, pollMs })) return null;

  const result = await sync();
  const { at } = (await readState(store, 'sheet.lastSync')) ?? last;
  const since = showsLife(result, last.result) ? at : lastSignOfLife(last.at, quiet);
  await store.write((tx) => writeState(tx, 'sheet.quietReading', { at, since, tookMs: Date.now() - now }));
  return result;
}

function showsLife(result: SyncResult, before: SyncResult): boolean {
  const { foldersAdded, tracksAdded, tracksUpdated, rowsAdded, rowsUpdated, rowsRemoved, problems } = result;
  const changes = foldersAdded + tracksAdded + tracksUpdated + rowsAdded + rowsUpdated + rowsRemoved;
  return changes > 0 || problems.length !== before.problems.length;
}
