import { cellAt, findHeader, idOf, isSlim, unique, type TabWrite } from '@ledgerline/domain';
import { GoogleError } from '@ledgerline/google';
import { loadBases, type Database } from '@ledgerline/store';
import { asEntered, cellUpdates, rowAppends, rowDeletions, valueWrites } from './requests';
import { writeJournal, type JournalEntry } from './sheet-state';
import type { SyncContext } from './sync-context';
import { StaleReading, type WriteGuard } from './write-guard';

/** Journals the writes, then sends them. `undecided` are older ones that stay in the journal. */
export async function sendWrites(
  context: SyncContext,
  writes: readonly JournalEntry[],
  titleOf: (tabId: number) => string,
  undecided: readonly JournalEntry[],
  guard: WriteGuard,
): Promise<void> {
  const { store, spreadsheet, signal } = context;
  signal.throwIfAborted();
  await store.write((tx) => writeJournal(tx, signal, [...undecided, ...writes]));
  try {
    await spreadsheet.writeValues(
      writes.flatMap(({ tabId, cells }) => valueWrites(titleOf(tabId), cells)),
      guard,
    );
    await spreadsheet.update(
      writes.flatMap((write) =>
        isSlim(write)
          ? []
          : [...rowDeletions(write.tabId, write.deleted), ...rowAppends(write.tabId, write.appended)],
      ),
      guard,
    );
  } catch (error) {
    const wasRefused =
      error instanceof StaleReading || (error instanceof GoogleError && !error.mayHaveLanded);
    if (wasRefused && !guard.hasSent) await store.write((tx) => writeJournal(tx, signal, undecided));
    throw error;
  }
}

/** Repairs are in the journal from the moment that they are found. They put cells back with their types and formulas. */
export async function sendRepairs(
  { store, spreadsheet }: SyncContext,
  repairs: readonly TabWrite[],
  guard: WriteGuard,
): Promise<void> {
  const toCell = asEntered(await syncedValues(store, repairs));
  await spreadsheet.update(
    repairs.flatMap(({ tabId, cells, deleted, appended }) => [
      ...cellUpdates(tabId, cells, toCell),
      ...rowDeletions(tabId, deleted),
      ...rowAppends(tabId, appended, toCell),
    ]),
    guard,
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
