import { chunks, sameCells, withoutReadOnlyCells, type RowBase, type TabChanges } from '@ledgerline/domain';
import { loadTracks } from '@ledgerline/store';
import { followSongs } from './follow-songs';
import type { HoldState } from './hold-state';
import { rememberInvalidCells } from './invalid-cells';
import { mergeKnownRows } from './merge-known-rows';
import { screenReading } from './screen-reading';
import type { Removal, SheetOnlyRows } from './sheet-only-rows';
import type { SheetRows } from './sheet-rows';
import { ROWS_PER_STEP, type SyncContext } from './sync-context';
import type { Workbook } from './workbook';

export interface Plan {
  /** By tab id. */
  changes: Map<number, TabChanges>;
  removals: Removal[];
  /** The keys of tracks whose tab must be made first. */
  waitingForTab: string[];
  /** Another reading is needed to finish the merge. */
  isPartial: boolean;
  holds: HoldState;
}

export interface PlanInputs {
  workbook: Workbook;
  rows: SheetRows;
  sheetOnly: SheetOnlyRows;
  unsavedBases: ReadonlyMap<string, RowBase>;
  /** The keys of the rows that this installation has just added. */
  appendedKeys: ReadonlySet<string>;
}

/** Brings the library up to date with one reading, and says what the Sheet needs in turn. */
export async function mergeAndPlan(context: SyncContext, inputs: PlanInputs): Promise<Plan> {
  const { store, rules } = context;
  const { workbook, rows, sheetOnly, unsavedBases, appendedKeys } = inputs;
  const held = await screenReading(context, workbook, rows, unsavedBases);
  const known = await mergeKnownRows(context, rows, unsavedBases, held);
  await rememberInvalidCells(context, rows, known.invalid, held.state.invalid);
  const unknown = await sheetOnly.settle(workbook, rows, known.unknownKeys);

  const plan: Plan = {
    changes: new Map(),
    removals: [],
    waitingForTab: [],
    isPartial: known.isPartial || unknown.isPartial,
    holds: held.state,
  };
  if (rules.mode === 'pull') return plan;
  const changesOf = (tabId: number): TabChanges => {
    const changes = plan.changes.get(tabId) ?? { edits: [], rekeys: [], additions: [], removals: [] };
    plan.changes.set(tabId, changes);
    return changes;
  };

  const { rekeys, removals } = await followSongs(context, workbook, rows, known);
  const rekeyed = new Set(rekeys.flatMap(({ from, to }) => [from, to]));
  for (const { tabId, ...rekey } of rekeys) changesOf(tabId).rekeys.push(rekey);
  // A row that changes its key gets its other cells in the next round, when their bases are under the new one.
  for (const edit of known.edits.filter(({ key }) => !rekeyed.has(key)))
    changesOf(edit.tabId).edits.push(edit);
  if (rules.mode === 'sync')
    plan.removals = [...unknown.removals, ...removals, ...racedDuplicates(rows, appendedKeys)];
  for (const { copy } of plan.removals) changesOf(copy.tabId).removals.push(copy);

  for (const source of workbook.sources) {
    const found = workbook.tabOf.get(source.id);
    const tab = rows.tab(found?.id);
    const rowless = (await rows.tracksWithout(source.id)).filter(
      ({ key }) => !rekeyed.has(key) && !held.isFrozen(key, tab ? [tab.id] : []),
    );
    if (!tab && !found?.grid.length)
      plan.waitingForTab = plan.waitingForTab.concat(rowless.map(({ key }) => key));
    if (!tab) continue;
    for (const some of chunks(rowless, ROWS_PER_STEP)) {
      const tracks = await loadTracks(
        store,
        some.map(({ id }) => id),
      );
      changesOf(tab.id).additions.push(...some.flatMap(({ id }) => tracks.get(id) ?? []));
    }
  }
  return plan;
}

/** Two installations can add the same row in the same moment. Copies that people make are never removed. */
function racedDuplicates(rows: SheetRows, appendedKeys: ReadonlySet<string>): Removal[] {
  return [...appendedKeys].flatMap((key) => {
    const [first, ...others] = rows.byKey.get(key) ?? [];
    return others
      .filter(
        (copy) =>
          copy.tabId === first?.tabId && sameCells(withoutReadOnlyCells(copy), withoutReadOnlyCells(first)),
      )
      .map((copy): Removal => ({ copy, reason: 'duplicate' }));
  });
}
