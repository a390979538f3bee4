import {
  cellName,
  chunks,
  conflictStream,
  decideEdit,
  driveTrackId,
  fieldsOf,
  localIdOf,
  mergeRow,
  newId,
  sameData,
  trackStream,
  withoutEarlyGuesses,
} from '@ledgerline/domain';
import type {
  CellEdit,
  Origin,
  RowBase,
  RowCopy,
  RowMerge,
  SheetConflict,
  TrackState,
} from '@ledgerline/domain';
import { appendEvents, loadBases, loadTracks, saveBases } from '@ledgerline/store';
import type { Database, Transaction } from '@ledgerline/store';
import type { SheetRows } from './sheet-rows';
import { appendSheetEvents } from './sheet-state';
import { ROWS_PER_STEP, type SyncContext } from './sync-context';

export interface KnownRowsOutcome {
  edits: CellEdit[];
  /** The keys that name no track of the library. */
  unknownKeys: string[];
  /** Some cell could not be judged, because the tab changed between two readings. */
  isPartial: boolean;
}

interface Decision {
  key: string;
  track: TrackState;
  merge: RowMerge;
  baseChanged: boolean;
}

export function trackIdOfKey(key: string): string {
  return localIdOf(key) ?? driveTrackId(key);
}

/** Takes people's edits into the library, and gives the cells that need writing. */
export async function mergeKnownRows(
  context: SyncContext,
  rows: SheetRows,
  unsavedBases: ReadonlyMap<string, RowBase>,
): Promise<KnownRowsOutcome> {
  const { store, rules, dryRun, origin, signal } = context;
  const outcome: KnownRowsOutcome = { edits: [], unknownKeys: [], isPartial: false };
  const copiesOf = (key: string): RowCopy[] => rows.byKey.get(key) ?? [];

  const decide = async (db: Database, keys: readonly string[]): Promise<Decision[]> => {
    const ids = keys.map(trackIdOfKey);
    const [tracks, bases] = [await loadTracks(db, ids), await loadBases(db, keys)];
    return keys.flatMap((key, at) => {
      const track = tracks.get(ids[at] ?? '');
      if (!track || (localIdOf(key) !== null && track.place.driveId)) return [];
      const base = unsavedBases.get(key) ?? bases.get(key);
      const merge = mergeRow(track, copiesOf(key), base, rules);
      return [{ key, track, merge, baseChanged: !sameData(base, merge.base) }];
    });
  };

  const mergeable = [...rows.byKey.keys()].filter((key) => context.includeLocal || localIdOf(key) === null);
  for (const keys of chunks(mergeable, ROWS_PER_STEP)) {
    signal.throwIfAborted();
    let decisions = await decide(store, keys);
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
      decisions = await store.write(async (tx) => record(tx, origin, await decide(tx, keys)));
    }
    for (const decision of decisions) {
      outcome.edits.push(...decision.merge.writes);
      outcome.isPartial ||= decision.merge.unseen;
      tell(context, rows, decision);
    }
    const known = new Set(decisions.map(({ key }) => key));
    outcome.unknownKeys.push(...keys.filter((key) => !known.has(key)));
  }
  return outcome;
}

/** A base is saved with the event that it causes, so a crash can neither repeat nor drop that event. */
async function record(tx: Transaction, origin: Origin, decisions: Decision[]): Promise<Decision[]> {
  const edits = decisions.map(({ track, merge }) => ({
    stream: trackStream(track.id),
    expectedVersion: track.version,
    events: decideEdit(withoutEarlyGuesses(track), merge.take),
  }));
  await appendEvents(tx, origin, edits);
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
  for (const { copy, field, message } of merge.notes) {
    const cell = cellName(copy.index, copy.header.fields.get(field) ?? 0);
    report.problem('cell', rows.titleOf(copy), cell, `${message}. The cell is left as it is.`);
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
