import {
  cellAt,
  cellName,
  chunks,
  derivedId,
  groupBy,
  sameData,
  trackStream,
  unique,
} from '@ledgerline/domain';
import type { CellNote } from '@ledgerline/domain';
import { eventsOfStreams, reversalsOf, type Database } from '@ledgerline/store';
import { changeHoldState, type InvalidCell } from './hold-state';
import type { SheetRows } from './sheet-rows';
import { ROWS_PER_STEP, type SyncContext } from './sync-context';

export interface InvalidNote extends CellNote {
  trackId: string;
}

/** Keeps the invalid cells of the latest reading, each with the sync that first read it. */
export async function rememberInvalidCells(
  { store, origin, dryRun }: SyncContext,
  rows: SheetRows,
  notes: readonly InvalidNote[],
  earlier: readonly InvalidCell[],
): Promise<void> {
  const known = new Map(earlier.map((cell) => [cell.id, cell]));
  const cells = notes.map(({ copy, field, message: reason, trackId }): InvalidCell => {
    const column = copy.header.fields.get(field) ?? 0;
    const [{ key }, value] = [copy, cellAt(copy.cells, column)];
    const id = derivedId('sheet-cell', key, field, String(value));
    const place = { tab: rows.titleOf(copy), cell: cellName(copy.index, column) };
    return { batch: origin.batch, ...known.get(id), id, ...place, key, trackId, field, value, reason };
  });
  const invalid = [...new Map(cells.map((cell) => [cell.id, cell])).values()];
  if (!dryRun && !sameData(invalid, earlier)) await store.write((tx) => changeHoldState(tx, { invalid }));
}

/** Those that a person reset, and those that came with a paste that was undone, as a whole or in their row. */
export async function cellsToReset(db: Database, cells: readonly InvalidCell[]): Promise<InvalidCell[]> {
  const due: InvalidCell[][] = [];
  for (const some of chunks(cells, ROWS_PER_STEP)) {
    const undone = await reversalsOf(db, unique(some.map(({ batch }) => batch)));
    const events = await eventsOfStreams(db, unique(some.map(({ trackId }) => trackStream(trackId))));
    const histories = groupBy(events, (event) => event.stream);
    const isRowUndone = ({ trackId, batch }: InvalidCell): boolean =>
      (histories.get(trackStream(trackId)) ?? []).some(
        (event) => event.type === 'MetadataEdited' && event.data.undoes === batch,
      );
    due.push(some.filter((cell) => cell.isReset ?? (undone.has(cell.batch) || isRowUndone(cell))));
  }
  return due.flat();
}
