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
import type { ConflictSide, FieldValue, Metadata, SheetConflict } from '@ledgerline/domain';
import { changeTracks, forWholeLibraryEditors } from '@ledgerline/library';
import { loadConflicts, loadTracks, type Dated } from '@ledgerline/store';
import { appendSheetEvents } from './sheet-state';
import { ROWS_PER_STEP } from './sync-context';

export interface ConflictView extends Dated<SheetConflict> {
  title: string | null;
  /** The library's value now; `libraryValue` is the one that won. */
  currentValue: FieldValue;
}

export interface Resolution {
  resolved: number;
  /** What `undo` takes; null if no track changed. */
  batch: string | null;
}

export const listConflicts = forWholeLibraryEditors(async ({ store }): Promise<ConflictView[]> => {
  const conflicts = await loadConflicts(store);
  const tracks = await loadTracks(store, unique(conflicts.map((conflict) => conflict.trackId)));
  return conflicts.map((conflict) => {
    const track = tracks.get(conflict.trackId);
    return {
      ...conflict,
      title: track ? valueOf(track, 'title') : null,
      currentValue: track ? valueOf(track, conflict.field) : null,
    };
  });
});

/** Takes the Sheet's values or drops them. Of several for one field, the newest is taken. */
export const resolveConflicts = forWholeLibraryEditors(
  async ({ store }, caller, selection: Selection, kept: ConflictSide): Promise<Resolution> => {
    const origin = newBatch(actorOf(caller));
    const conflicts = select(await loadConflicts(store), selection, (id) =>
      notFound(`There is no open conflict ${id}.`, '"ledgerline sheet conflicts" lists them.'),
    );
    let changed = false;
    for (const some of chunks(conflicts, ROWS_PER_STEP)) {
      const taken = groupBy(kept === 'sheet' ? some : [], (conflict) => conflict.trackId);
      await store.write(async (tx) => {
        const edits = await changeTracks(tx, origin, [...taken.keys()], (track, id) =>
          track ? decideEdit(track, sheetValues(taken.get(id) ?? [])) : [],
        );
        changed ||= edits.length > 0;
        await appendSheetEvents(
          tx,
          origin,
          some.map(({ id, trackId }) => [
            conflictStream(trackId),
            { type: 'SheetConflictResolved', data: { id, kept } },
          ]),
        );
      });
    }
    return { resolved: conflicts.length, batch: changed ? origin.batch : null };
  },
);

function sheetValues(conflicts: readonly SheetConflict[]): Partial<Metadata> {
  const values: Partial<Metadata> = {};
  for (const { field, sheetValue } of conflicts) {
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
