import {
  chunks,
  findHeader,
  isSlim,
  keyedRows,
  landedInPlace,
  LATE_WRITE_MS,
  settleWrite,
  valueOf,
  withWholeTab,
} from '@ledgerline/domain';
import type { Grid, LateWrite, RowBase, Tab, TabWrite, WriteOutcome } from '@ledgerline/domain';
import {
  confirmLease,
  loadAllBases,
  loadBases,
  saveBases,
  type Database,
  type Transaction,
} from '@ledgerline/store';
import { recordConflicts } from './merge-known-rows';
import { baseOwnedBy, loadRowOwners, trackIdsOfKeys } from './row-owners';
import { readState, writeJournal, writeState, type JournalEntry } from './sheet-state';
import { ROWS_PER_STEP, type SyncContext } from './sync-context';

export interface Settled {
  repairs: TabWrite[];
  /** Writes to tabs that cannot be understood at present. They stay in the journal. */
  undecided: JournalEntry[];
  appendedKeys: string[];
  /** In a dry run, the bases that would have been saved. */
  unsavedBases: Map<string, RowBase>;
}

/** Learns from a fresh reading what became of earlier writes, before any cell is taken for a person's edit. */
export async function settleWrites(
  context: SyncContext,
  writes: readonly JournalEntry[],
  tabs: ReadonlyMap<number, Tab>,
  wasAccepted: boolean,
): Promise<Settled> {
  const { store, dryRun, signal } = context;
  const settled: Settled = { repairs: [], undecided: [], appendedKeys: [], unsavedBases: new Map() };
  const doubts: WriteOutcome['doubts'][] = [];
  const late: LateWrite[] = [];

  for (const write of writes) {
    const tab = tabs.get(write.tabId);
    if (!tab) continue;
    const sides = await sidesOf(store, write, tab, tabs);
    const settlement = settleWrite(sides.write, sides.after, wasAccepted);
    if (!settlement) {
      settled.undecided.push(write);
      continue;
    }
    const { repair, landed, deletedKeys, appendedKeys, outstanding } = settlement;
    if (!wasAccepted && outstanding.cells.length + outstanding.appendedKeys.length > 0)
      late.push({ tabId: tab.id, until: Date.now() + LATE_WRITE_MS, ...outstanding });
    const [deleted, appended] = [new Set(deletedKeys), new Set(appendedKeys)];
    for (const keys of chunks([...landed.keys(), ...deleted], ROWS_PER_STEP)) {
      const newBases = async (db: Database): Promise<[string, RowBase][]> => {
        const bases = await loadBases(db, keys);
        const trackIdOf = await trackIdsOfKeys(db, keys);
        return keys.map((key) => {
          const base = bases.get(key);
          const values = { ...base?.values, ...landed.get(key) };
          if (appended.has(key)) return [key, baseOwnedBy(trackIdOf(key), key, { values })];
          return [key, deleted.has(key) ? { values: {}, removed: true } : { ...base, values }];
        });
      };
      if (dryRun) for (const [key, base] of await newBases(store)) settled.unsavedBases.set(key, base);
      else {
        await store.write(async (tx) => {
          await confirmLease(tx, signal);
          await saveBases(tx, await newBases(tx));
        });
      }
    }
    settled.appendedKeys = settled.appendedKeys.concat(appendedKeys);
    doubts.push(settlement.doubts);
    if (repair) {
      settled.repairs.push(repair);
      tab.grid = [...repair.before, ...repair.appended];
    }
  }

  if (writes.length > 0 && !dryRun) {
    const open = [...settled.undecided, ...settled.repairs];
    context.report.conflicts += await store.write(async (tx) => {
      await writeJournal(tx, signal, open);
      if (late.length > 0)
        await writeState(tx, 'sheet.lateWrites', [
          ...((await readState(tx, 'sheet.lateWrites')) ?? []),
          ...late,
        ]);
      return keepDoubtfulValues(tx, context, doubts.flat());
    });
  }
  return settled;
}

/** The tab before a write and after it, as far as it takes to tell what the write did. */
async function sidesOf(
  db: Database,
  write: JournalEntry,
  { id, grid: after }: Tab,
  tabs: ReadonlyMap<number, Tab>,
): Promise<{ write: TabWrite; after: Grid }> {
  if (!isSlim(write)) return { write, after };
  const inPlace = landedInPlace(write, after);
  if (inPlace) return inPlace;
  // A row whose id was hit is in no tab under its key, so any row that is not elsewhere may have been here.
  const keysIn = (grid: Grid): string[] => {
    const header = findHeader(grid);
    return header ? keyedRows(grid, header).map(({ key }) => key) : [];
  };
  const here = new Set(keysIn(after));
  const elsewhere = new Set([...tabs.values()].flatMap((tab) => (tab.id === id ? [] : keysIn(tab.grid))));
  const bases = [...(await loadAllBases(db))].filter(
    ([key, { removed }]) => !removed && (here.has(key) || !elsewhere.has(key)),
  );
  return { write: withWholeTab(write, new Map(bases.map(([key, { values }]) => [key, values]))), after };
}

export async function keepDoubtfulValues(
  tx: Transaction,
  { origin }: SyncContext,
  doubts: Readonly<WriteOutcome['doubts']>,
): Promise<number> {
  const keys = doubts.map(({ key }) => key);
  const bases = await loadBases(tx, keys);
  const owners = await loadRowOwners(tx, keys, (key) => bases.get(key));
  const conflicts = doubts.flatMap(({ key, field, value }) => {
    const track = owners.get(key)?.track;
    return track
      ? [{ trackId: track.id, field, sheetValue: value, libraryValue: valueOf(track, field) }]
      : [];
  });
  await recordConflicts(tx, origin, conflicts);
  return conflicts.length;
}
