import { cellAt, findHeader, idOf, unique, type TabWrite } from '@ledgerline/domain';
import { GoogleError } from '@ledgerline/google';
import { loadBases, type Database } from '@ledgerline/store';
import { asEntered, cellUpdates, rowAppends, rowDeletions, valueWrites } from './requests';
import { writeState } from './sheet-state';
import type { SyncContext } from './sync-context';

/** Journals the writes, then sends them. `undecided` are older ones that stay in the journal. */
export async function sendWrites(
  { store, spreadsheet, signal }: SyncContext,
  writes: readonly TabWrite[],
  titleOf: (tabId: number) => string,
  undecided: readonly TabWrite[],
): Promise<void> {
  signal.throwIfAborted();
  await store.write((tx) => writeState(tx, 'sheet.writes', [...undecided, ...writes]));
  let someLanded = false;
  const onSent = (): void => void (someLanded = true);
  try {
    await spreadsheet.writeValues(
      writes.flatMap(({ tabId, cells }) => valueWrites(titleOf(tabId), cells)),
      onSent,
    );
    await spreadsheet.update(
      writes.flatMap(({ tabId, deleted, appended }) => [
        ...rowDeletions(tabId, deleted),
        ...rowAppends(tabId, appended),
      ]),
      onSent,
    );
  } catch (error) {
    if (!someLanded && error instanceof GoogleError && !error.mayHaveLanded) {
      await store.write((tx) => writeState(tx, 'sheet.writes', undecided.length > 0 ? [...undecided] : null));
    }
    throw error;
  }
}

/** Repairs are in the journal from the moment that they are found. They put cells back with their types and formulas. */
export async function sendRepairs(
  { store, spreadsheet }: SyncContext,
  repairs: readonly TabWrite[],
): Promise<void> {
  const toCell = asEntered(await syncedValues(store, repairs));
  await spreadsheet.update(
    repairs.flatMap(({ tabId, cells, deleted, appended }) => [
      ...cellUpdates(tabId, cells, toCell),
      ...rowDeletions(tabId, deleted),
      ...rowAppends(tabId, appended, toCell),
    ]),
  );
}

/** The bases of the rows under repair. A base is never a formula, so these tell `=1+1` the title from the sum. */
async function syncedValues(db: Database, repairs: readonly TabWrite[]): Promise<Set<unknown>> {
  const keys = repairs.flatMap(({ before, cells, appended }) => {
    const idColumn = findHeader([...before, ...appended])?.idColumn;
    const rows = cells
      .filter(({ row, column }) => cellAt(before[row], column) !== '')
      .map(({ row }) => before[row]);
    return [...rows, ...appended].map((row) => idOf(row, idColumn));
  });
  const bases = await loadBases(
    db,
    unique(keys).filter((key) => !key.includes('\0')),
  );
  return new Set([...bases.values()].flatMap((base) => Object.values(base.values)));
}
