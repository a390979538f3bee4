import { chunks, derivedId, looksLikeFormula, removedRowStream } from '@ledgerline/domain';
import type { RemovedRow } from '@ledgerline/domain';
import { eventsOfStreams } from '@ledgerline/store';
import { ownersOf } from './sheet-only-rows';
import type { Removal } from './sheet-only-rows';
import { appendSheetEvents } from './sheet-state';
import { ROWS_PER_STEP } from './sync-context';
import type { SyncContext } from './sync-context';
import type { Workbook } from './workbook';

/** Logs a row's contents before its removal is sent, and only once if the removal is retried. */
export async function recordRemovals(
  { store, origin }: SyncContext,
  workbook: Workbook,
  removals: readonly Removal[],
): Promise<void> {
  const removed = removals.map(({ copy: { key, cells, tabId, header, shown }, reason }): RemovedRow => {
    const tab = workbook.tabs.get(tabId);
    return {
      id: derivedId('sheet-row', key, JSON.stringify(cells)),
      key,
      sourceId: ownersOf(workbook, tabId)[0]?.id ?? '',
      tab: tab?.title ?? '',
      reason,
      header: tab?.grid[header.row] ?? [],
      cells,
      texts: cells.filter(looksLikeFormula).filter((cell) => shown?.includes(cell) ?? true),
    };
  });
  for (const some of chunks(removed, ROWS_PER_STEP)) {
    await store.write(async (tx) => {
      const rows = new Map(some.map((row) => [removedRowStream(row.id), row]));
      const latest = new Map(
        (await eventsOfStreams(tx, [...rows.keys()])).map((event) => [event.stream, event.type]),
      );
      const unrecorded = [...rows].filter(([stream]) => latest.get(stream) !== 'SheetRowRemoved');
      await appendSheetEvents(
        tx,
        origin,
        unrecorded.map(([stream, data]) => [stream, { type: 'SheetRowRemoved', data }]),
      );
    });
  }
}
