import {
  actorOf,
  chunks,
  conflictStream,
  decideEdit,
  groupBy,
  LedgerlineError,
  newBatch,
  notFound,
  parseFieldValue,
  setField,
  unique,
  valueOf,
} from '@ledgerline/domain';
import type { ConflictSide, FieldValue, Metadata, SheetConflict, TrackState } from '@ledgerline/domain';
import { changeTracks, forWholeLibraryEditors } from '@ledgerline/library';
import { loadConflicts, loadTracks, type Database, type Dated } from '@ledgerline/store';
import { appendSheetEvents } from './sheet-state';
import { ROWS_PER_STEP } from './sync-context';

export interface ConflictView extends Dated<SheetConflict> {
  title: string | null;
  artist: string | null;
  album: string | null;
  /** The library's value now; `libraryValue` is the one that won. */
  currentValue: FieldValue;
}

export interface Resolution {
  resolved: number;
  /** What `undo` takes; null if no track changed. */
  batch: string | null;
}

interface OpenConflict {
  conflict: Dated<SheetConflict>;
  id: string;
  /** The conflict's track, or the one that it is merged into. */
  track: TrackState;
}

/** A conflict of a track that was pruned, or removed with its source, is not open unless the track returns. */
export async function openConflicts(db: Database): Promise<OpenConflict[]> {
  const conflicts = await loadConflicts(db);
  const tracks = await loadTracks(db, unique(conflicts.map((conflict) => conflict.trackId)));
  const kept = await loadTracks(
    db,
    [...tracks.values()].flatMap(({ mergedInto }) => mergedInto ?? []),
  );
  return conflicts.flatMap((conflict) => {
    const own = tracks.get(conflict.trackId);
    return own ? { conflict, id: conflict.id, track: kept.get(own.mergedInto ?? '') ?? own } : [];
  });
}

export const listConflicts = forWholeLibraryEditors(async ({ store }): Promise<ConflictView[]> =>
  (await openConflicts(store)).map(({ conflict, track }) => ({
    ...conflict,
    title: valueOf(track, 'title'),
    artist: valueOf(track, 'artist'),
    album: valueOf(track, 'album'),
    currentValue: valueOf(track, conflict.field),
  })),
);

/** Takes the Sheet's values or drops them. Of several for one field, the newest is taken. */
export const resolveConflicts = forWholeLibraryEditors(
  async ({ store }, caller, selection: Selection, kept: ConflictSide): Promise<Resolution> => {
    const origin = newBatch(actorOf(caller));
    const conflicts = select(await openConflicts(store), selection, (id) =>
      notFound(`There is no open conflict ${id}.`, '"ledgerline sheet conflicts" lists them.'),
    );
    let changed = false;
    for (const some of chunks(conflicts, ROWS_PER_STEP)) {
      const taken = groupBy(kept === 'sheet' ? some : [], ({ track }) => track.id);
      await store.write(async (tx) => {
        const edits = await changeTracks(tx, origin, [...taken.keys()], (track, id) =>
          track ? decideEdit(track, sheetValues(taken.get(id) ?? [])) : [],
        );
        changed ||= edits.length > 0;
        await appendSheetEvents(
          tx,
          origin,
          some.map(({ conflict: { id, trackId } }) => [
            conflictStream(trackId),
            { type: 'SheetConflictResolved', data: { id, kept } },
          ]),
        );
      });
    }
    return { resolved: conflicts.length, batch: changed ? origin.batch : null };
  },
);

function sheetValues(conflicts: readonly OpenConflict[]): Partial<Metadata> {
  const values: Partial<Metadata> = {};
  for (const {
    conflict: { field, sheetValue },
  } of conflicts) {
    const parsed = parseFieldValue(field, sheetValue);
    if (parsed.valid) setField(values, field, parsed.value);
  }
  return values;
}

/** Some items by their ids, or all of them. */
export type Selection = readonly string[] | 'all';

/** The selected items, in their own order. One unknown id refuses the whole selection. */
export function select<Item extends { id: string }>(
  items: readonly Item[],
  selection: Selection,
  unknownItem: (quotedId: string) => LedgerlineError,
): Item[] {
  if (selection === 'all') return [...items];
  const wanted = new Set(selection.map((id) => id.trim()));
  const selected = items.filter((item) => wanted.delete(item.id));
  const [unknown] = wanted;
  if (unknown !== undefined) throw unknownItem(JSON.stringify(unknown.slice(0, 100)));
  return selected;
}
