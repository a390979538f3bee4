import { blameOnLateWrite, findLateValues, groupBy, setField, unique, valueOf } from '@ledgerline/domain';
import type { LateHit, LateWrite, RowBase, SentCell, Tab } from '@ledgerline/domain';
import { loadBases, saveBases, type Database } from '@ledgerline/store';
import { loadRowOwners } from './row-owners';
import { keepDoubtfulValues } from './settle-writes';
import { readState, writeState } from './sheet-state';
import type { SyncContext } from './sync-context';

/**
 * Looks for writes that arrived after they were given up. A cell that one may have hit gets its value as its base,
 * so the merge writes the library's over it, and the value is kept as a conflict in case a person typed it.
 * Gives the keys whose rows may have been added twice.
 */
export async function catchLateWrites(
  context: SyncContext,
  tabs: ReadonlyMap<number, Tab>,
  unsavedBases: Map<string, RowBase>,
): Promise<string[]> {
  const { store, dryRun, report } = context;
  const writes = (await readState(store, 'sheet.lateWrites')) ?? [];
  const hits: LateHit[] = [];
  for (const [tabId, inTab] of groupBy(writes, (write) => write.tabId)) {
    const cells = inTab.flatMap((write) => write.cells);
    const found = findLateValues(cells, tabs.get(tabId)?.grid ?? []);
    for (const hit of blameOnLateWrite(cells, await onlyNews(store, found))) hits.push(hit);
  }

  const bases = await loadBases(store, unique(hits.map(({ key }) => key)));
  for (const { key, field, value } of hits) {
    const base = bases.get(key) ?? { values: {} };
    setField(base.values, field, value);
    bases.set(key, base);
  }
  if (dryRun) {
    for (const [key, base] of bases) unsavedBases.set(key, base);
    report.conflicts += hits.length;
  } else if (hits.length > 0 || writes.some(hasExpired)) {
    const arrived = new Set(hits.map(({ value }) => value));
    const isAwaited = ({ value }: SentCell): boolean => !arrived.has(value);
    const open = writes
      .filter((write) => !hasExpired(write))
      .map((write) => ({ ...write, cells: write.cells.filter(isAwaited) }));
    report.conflicts += await store.write(async (tx) => {
      await saveBases(tx, bases);
      await writeState(tx, 'sheet.lateWrites', open.length > 0 ? open : null);
      return keepDoubtfulValues(tx, context, hits);
    });
  }
  return writes.flatMap((write) => write.appendedKeys);
}

function hasExpired({ until }: LateWrite): boolean {
  return until < Date.now();
}

/** The hits that the merge would take for edits. */
async function onlyNews(db: Database, hits: readonly LateHit[]): Promise<LateHit[]> {
  if (hits.length === 0) return [];
  const bases = await loadBases(db, unique(hits.map(({ key }) => key)));
  const unsynced = hits.filter(({ key, field, value }) => bases.get(key)?.values[field] !== value);
  const owners = await loadRowOwners(db, unique(unsynced.map(({ key }) => key)), (key) => bases.get(key));
  return unsynced.filter(({ key, field, value }) => {
    const track = owners.get(key)?.track;
    return track !== undefined && valueOf(track, field) !== value;
  });
}
