import {
  changesOfRow,
  chunks,
  evolveTrack,
  isEdited,
  groupBy,
  isBlankRow,
  isTrackEvent,
  trackStream,
  unique,
  valueOf,
} from '@ledgerline/domain';
import type { CellChange, KeyedRow, Recorded, RowBase, SheetField, TrackState } from '@ledgerline/domain';
import { eventsOfStreams, loadBases, type Database } from '@ledgerline/store';
import type { DoubtfulEdit } from './hold-state';
import { loadRowOwners } from './row-owners';
import type { TrackTab } from './sheet-rows';
import { ROWS_PER_STEP } from './sync-context';

/** For so long an edit from the Sheet may turn out to be part of a slip, or be taken back there unasked. */
export const RECENT_MS = 15 * 60_000;

export type LoadBases = (keys: readonly string[]) => Promise<Map<string, RowBase>>;

export function baseLoader(db: Database, unsaved: ReadonlyMap<string, RowBase>): LoadBases {
  return async (keys) => {
    const bases = new Map<string, RowBase>();
    for (const some of chunks(keys, ROWS_PER_STEP)) {
      const saved = await loadBases(db, some);
      for (const key of some) {
        const base = unsaved.get(key) ?? saved.get(key);
        if (base && !base.removed) bases.set(key, base);
      }
    }
    return bases;
  };
}

export interface TabChangesFound {
  changes: CellChange[];
  /** Some row is no known track's only row, so a track that lacks one may be hidden in it. */
  hasStrangers: boolean;
}

/** The cells of some rows that differ from both their base and the library, and those that were taken of late. */
export async function findChanges(
  db: Database,
  basesOf: LoadBases,
  { grid, header, ownColumns }: TrackTab,
  rows: readonly KeyedRow[],
  doubtful: readonly DoubtfulEdit[] = [],
): Promise<TabChangesFound> {
  const takenBy = groupBy(doubtful, ({ key }) => key);
  const changes: CellChange[] = [];
  const known = new Set<string>();
  for (const some of chunks(rows, ROWS_PER_STEP)) {
    const bases = await basesOf(some.map(({ key }) => key));
    const found = some.flatMap((row) => {
      const base = bases.get(row.key);
      if (!base) return [];
      known.add(row.key);
      const fresh = changesOfRow(row, header, ownColumns, base);
      const taken = (takenBy.get(row.key) ?? []).flatMap(({ key, field, before, after }): CellChange[] => {
        const column = header.fields.get(field);
        const stands = base.values[field] === after && !fresh.some((change) => change.field === field);
        return stands && column !== undefined
          ? [{ key, row: row.index, column, field, before, after, isTaken: true }]
          : [];
      });
      return [...fresh, ...taken];
    });
    if (found.length > 0) changes.push(...(await withHistory(db, found, bases)));
  }
  const filledRows = grid.filter((cells, row) => row > header.row && !isBlankRow(cells));
  return { changes, hasStrangers: filledRows.length > known.size };
}

async function withHistory(
  db: Database,
  changes: readonly CellChange[],
  bases: ReadonlyMap<string, RowBase>,
): Promise<CellChange[]> {
  const keys = unique(changes.flatMap(({ key, field }) => (field ? key : [])));
  const owners = await loadRowOwners(db, keys, (key) => bases.get(key));
  const streams = [...owners.values()].map(({ track }) => trackStream(track.id));
  const histories = groupBy(await eventsOfStreams(db, streams), (event) => event.stream);
  return changes.flatMap((change) => {
    const { key, field, after, isTaken = false } = change;
    const track = owners.get(key)?.track;
    if (!field) return [change];
    if (!track || (valueOf(track, field) === after) !== isTaken) return [];
    if (isTaken || (after === null && !change.clears)) return [change];
    return [{ ...change, returnsFrom: returnOf(histories.get(trackStream(track.id)) ?? [], field, after) }];
  });
}

function returnOf(
  history: readonly Recorded[],
  field: SheetField,
  value: CellChange['after'],
): CellChange['returnsFrom'] {
  let track: TrackState | undefined;
  let replacedBy: Recorded | undefined;
  for (const event of history.filter(isTrackEvent)) {
    const next = evolveTrack(track, event);
    // Most fields were once empty. Only one that was cleared can have had the mark in its cell.
    if (track && valueOf(track, field) === value && (value !== null || isEdited(track, field)))
      replacedBy = event;
    track = next;
  }
  if (!replacedBy) return undefined;
  const isRecent = Date.now() - Date.parse(replacedBy.at) < RECENT_MS;
  return isRecent && replacedBy.actor === 'sheet' ? 'recent-sheet-edit' : 'other-edit';
}
