import {
  cellName,
  chunks,
  conflictStream,
  decideEdit,
  fieldsOf,
  groupBy,
  hasOwnCells,
  localIdOf,
  mergeRow,
  newId,
  ownCellsOf,
  rowKeyOfTrack,
  sameData,
  withoutEarlyGuesses,
} from '@ledgerline/domain';
import { changeTracks, passEditsToParts } from '@ledgerline/library';
import type {
  CellEdit,
  MergeRules,
  Origin,
  RowBase,
  RowCopy,
  RowMerge,
  SheetConflict,
  TrackState,
} from '@ledgerline/domain';
import { confirmLease, loadBases, saveBases, type Database, type Transaction } from '@ledgerline/store';
import { lastEditor, naming } from './last-editor';
import type { HeldCells } from './held-cells';
import type { InvalidNote } from './invalid-cells';
import { baseOwnedBy, loadRowOwners, type RowOwner } from './row-owners';
import type { SheetRows } from './sheet-rows';
import { appendSheetEvents } from './sheet-state';
import { ROWS_PER_STEP, type SyncContext } from './sync-context';

const RESET_HINT = '"ledgerline sheet invalid" puts the library\'s value back.';

export interface KnownRowsOutcome {
  edits: CellEdit[];
  /** The rows that are not under their track's present key. */
  former: FormerKey[];
  /** The keys whose rows are synced, and whether those hold more than the library does. */
  holdsMore: Map<string, boolean>;
  /** The keys that name no track of the library. */
  unknownKeys: string[];
  invalid: InvalidNote[];
  /** Some cell could not be judged, because the tab changed between two readings, or is out of date already. */
  isPartial: boolean;
}

export interface FormerKey extends RowOwner {
  key: string;
  base: RowBase;
}

interface Decision extends RowOwner {
  key: string;
  merge: RowMerge;
  baseChanged: boolean;
}

/** Takes people's edits into the library, and gives the cells that need writing. */
export async function mergeKnownRows(
  context: SyncContext,
  rows: SheetRows,
  unsavedBases: ReadonlyMap<string, RowBase>,
  held: HeldCells,
): Promise<KnownRowsOutcome> {
  const { store, rules, dryRun, origin, signal } = context;
  const outcome: KnownRowsOutcome = {
    edits: [],
    former: [],
    holdsMore: new Map(),
    unknownKeys: [],
    invalid: [],
    isPartial: false,
  };
  const copiesOf = (key: string): RowCopy[] => rows.byKey.get(key) ?? [];
  const putBack = new Set<string>();
  const decide = async (db: Database, keys: readonly string[]): Promise<Decision[]> => {
    const bases = await loadBases(db, keys);
    const baseOf = (key: string): RowBase | undefined => unsavedBases.get(key) ?? bases.get(key);
    return [...(await loadRowOwners(db, keys, baseOf))].flatMap(([key, owner]) => {
      const base = baseOf(key);
      const isFormer = key !== rowKeyOfTrack(owner.track);
      // A local row that was never synced here is another installation's.
      if (localIdOf(key) !== null && (isFormer ? !base : !context.includeLocal)) return [];
      if (isFormer && base?.removed) {
        putBack.add(key);
        return [];
      }
      const merge = mergeUnheld(rows, held, key, owner.track, base, rules);
      merge.base = baseOwnedBy(owner.own.id, key, merge.base);
      return [{ key, ...owner, merge, baseChanged: !sameData(base, merge.base) }];
    });
  };

  const editor = await lastEditor(context);
  const edited = new Set<string>();
  const isFrozen = (key: string): boolean =>
    held.isFrozen(
      key,
      copiesOf(key).map(({ tabId }) => tabId),
    );
  const steps = chunks(
    [...rows.byKey.keys()].filter((key) => !isFrozen(key)),
    ROWS_PER_STEP,
  );
  for (const step of steps) {
    signal.throwIfAborted();
    let keys = step;
    let decisions = await decide(store, keys);
    // A track's second key gets a step of its own, so that it is judged by what the first one changed.
    const later = new Set(
      [...groupBy(decisions, ({ track }) => track.id).values()].flatMap((own) =>
        own.slice(1).map(({ key }) => key),
      ),
    );
    if (later.size > 0) {
      steps.push([...later]);
      keys = keys.filter((key) => !later.has(key));
      decisions = decisions.filter(({ key }) => !later.has(key));
    }
    const unseen = decisions.filter(({ merge }) => merge.unseen);
    if (unseen.length > 0) {
      await rows.loadDisplayed(unseen.flatMap(({ key }) => copiesOf(key)));
      decisions = await decide(store, keys);
    }
    if (
      !dryRun &&
      decisions.some(({ merge, baseChanged }) => baseChanged || fieldsOf(merge.take).length > 0)
    ) {
      // Decided again under the lock: an edit made through the API meanwhile is newer than these cells.
      decisions = await store.write(async (tx) => {
        // Another holder of the lease may have written since this reading, whose cells would then pass for edits.
        await confirmLease(tx, signal);
        return record(tx, origin, await decide(tx, keys), editor);
      });
    }
    for (const decision of decisions) {
      const { key, own, track, merge } = decision;
      outcome.edits.push(...merge.writes);
      outcome.isPartial ||= merge.unseen;
      outcome.holdsMore.set(
        key,
        merge.unseen ||
          held.isHeld(key) ||
          merge.notes.length > 0 ||
          copiesOf(key).length > 1 ||
          copiesOf(key).some(hasOwnCells),
      );
      if (key !== rowKeyOfTrack(track)) outcome.former.push({ key, own, track, base: merge.base });
      if (fieldsOf(merge.take).length > 0) edited.add(track.id);
      for (const note of merge.notes)
        if (note.isInvalid) outcome.invalid.push({ ...note, trackId: track.id });
      tell(context, rows, decision);
      if (dryRun) context.report.preview.addMerge(rows, key, track, merge);
    }
    outcome.unknownKeys.push(...keys.filter((key) => !outcome.holdsMore.has(key) && !putBack.has(key)));
  }
  for (const key of putBack) context.report.rowsPreserved.add(key);
  // What one of a track's rows gave must still reach the others.
  outcome.isPartial ||= outcome.former.some(({ track }) => edited.has(track.id));
  return outcome;
}

function mergeUnheld(
  rows: SheetRows,
  held: HeldCells,
  key: string,
  track: TrackState,
  base: RowBase | undefined,
  rules: MergeRules,
): RowMerge {
  const copies = rows.byKey.get(key) ?? [];
  const unheld = copies.map((copy) => held.withoutHeld(copy));
  // What a person has accepted is taken under either policy.
  const merge = mergeRow(track, unheld, base, held.isAccepted(key) ? { ...rules, policy: 'merge' } : rules);
  merge.writes.push(...copies.flatMap((copy) => held.putBack(copy, track)));
  const [first] = copies;
  const own = held.isHeld(key) ? base?.own : first && ownCellsOf(first, rows.tab(first.tabId)?.ownColumns);
  if (own) merge.base.own = own;
  return merge;
}

/** A base is saved with the event that it causes, so a crash can neither repeat nor drop that event. */
async function record(
  tx: Transaction,
  origin: Origin,
  decisions: Decision[],
  editor?: string,
): Promise<Decision[]> {
  const edits = new Map(
    decisions.map(({ track, merge }) => [track.id, decideEdit(withoutEarlyGuesses(track), merge.take)]),
  );
  const edited = [...edits].flatMap(([id, events]) => (events.length > 0 ? id : []));
  const recorded = await changeTracks(tx, origin, edited, (_, id) => naming(editor, edits.get(id) ?? []));
  await passEditsToParts(tx, origin, recorded);
  const conflicts = decisions.flatMap(({ track, merge }) =>
    merge.conflicts.map((conflict) => ({ trackId: track.id, ...conflict })),
  );
  await recordConflicts(tx, origin, conflicts);
  await saveBases(
    tx,
    decisions.filter(({ baseChanged }) => baseChanged).map(({ key, merge }) => [key, merge.base] as const),
  );
  return decisions;
}

export function recordConflicts(
  tx: Transaction,
  origin: Origin,
  conflicts: readonly Omit<SheetConflict, 'id'>[],
): Promise<void> {
  return appendSheetEvents(
    tx,
    origin,
    conflicts.map((conflict) => [
      conflictStream(conflict.trackId),
      { type: 'SheetConflictFound', data: { id: newId(), ...conflict } },
    ]),
  );
}

function tell({ report }: SyncContext, rows: SheetRows, { key, merge }: Decision): void {
  if (fieldsOf(merge.take).length > 0) report.tracksUpdated.add(key);
  report.conflicts += merge.conflicts.length;
  for (const { copy, field, message, isInvalid } of merge.notes) {
    const cell = cellName(copy.index, copy.header.fields.get(field) ?? 0);
    report.problem(
      'cell',
      rows.titleOf(copy),
      cell,
      `${message}. The cell is left as it is.`,
      isInvalid && RESET_HINT,
    );
  }
  const [first, second] = rows.byKey.get(key) ?? [];
  if (!first || !second) return;
  const differing = Object.keys(merge.base.others ?? {});
  const difference = differing.length > 0 ? `, and they differ in ${differing.join(', ')}` : '';
  report.problem(
    'duplicate',
    rows.titleOf(second),
    cellName(second.index, second.header.idColumn),
    `${key} is also in row ${first.index + 1} of ${JSON.stringify(rows.titleOf(first))}${difference}. Delete the row that you do not want.`,
  );
}
