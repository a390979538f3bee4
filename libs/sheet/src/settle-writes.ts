import { chunks, settleWrite, valueOf } from '@ledgerline/domain';
import type { RowBase, TabWrite, WriteOutcome } from '@ledgerline/domain';
import { loadBases, saveBases, type Database, type Transaction } from '@ledgerline/store';
import { recordConflicts } from './merge-known-rows';
import { baseOwnedBy, loadRowOwners, trackIdsOfKeys } from './row-owners';
import { writeState } from './sheet-state';
import { ROWS_PER_STEP, type SyncContext } from './sync-context';
import type { Workbook } from './workbook';

export interface Settled {
  repairs: TabWrite[];
  /** Writes to tabs that cannot be understood at present. They stay in the journal. */
  undecided: TabWrite[];
  appendedKeys: string[];
  /** In a dry run, the bases that would have been saved. */
  unsavedBases: Map<string, RowBase>;
}

/** Learns from a fresh reading what became of earlier writes, before any cell is taken for a person's edit. */
export async function settleWrites(
  context: SyncContext,
  writes: readonly TabWrite[],
  workbook: Workbook,
  wasAccepted: boolean,
): Promise<Settled> {
  const { store, dryRun } = context;
  const settled: Settled = { repairs: [], undecided: [], appendedKeys: [], unsavedBases: new Map() };
  const doubts: WriteOutcome['doubts'][] = [];

  for (const write of writes) {
    const tab = workbook.tabs.get(write.tabId);
    if (!tab) continue;
    const settlement = settleWrite(write, tab.grid, wasAccepted);
    if (!settlement) {
      settled.undecided.push(write);
      continue;
    }
    const { repair, landed, deletedKeys, appendedKeys } = settlement;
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
      else await store.write(async (tx) => saveBases(tx, await newBases(tx)));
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
      await writeState(tx, 'sheet.writes', open.length > 0 ? open : null);
      return keepDoubtfulValues(tx, context, doubts.flat());
    });
  }
  return settled;
}

async function keepDoubtfulValues(
  tx: Transaction,
  { origin }: SyncContext,
  doubts: WriteOutcome['doubts'],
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
