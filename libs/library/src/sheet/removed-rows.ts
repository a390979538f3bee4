import {
  cellAt,
  chunks,
  derivedTabId,
  groupBy,
  pairColumns,
  keyedRows,
  LedgerlineError,
  newBatch,
  removedRowStream,
  trackHeader,
} from '@ledgerline/domain';
import type { Actor, RemovedRow, SheetRow, Tab } from '@ledgerline/domain';
import { loadRemovedRows, saveBases } from '@ledgerline/store';
import type { Dated, LeaseOptions, Session } from '@ledgerline/store';
import type { Library } from '../library';
import { asEntered, rowAppends } from './requests';
import { select } from './selection';
import type { Selection } from './selection';
import { appendSheetEvents, readState, requireSpreadsheet, withSheetLease } from './sheet-state';
import { Spreadsheet } from './spreadsheet';
import { ROWS_PER_STEP } from './sync-context';

export function listRemovedRows(session: Session): Promise<Dated<RemovedRow>[]> {
  return loadRemovedRows(session);
}

/** Appends removed rows to their tabs again, where later syncs leave them. Safe to repeat after a failure. */
export async function restoreRows(
  library: Library,
  actor: Actor,
  selection: Selection,
  options: LeaseOptions = {},
): Promise<{ restored: number }> {
  const { store } = library;
  const origin = newBatch(actor);
  return withSheetLease(store, options, async (signal) => {
    const rows = select(
      await loadRemovedRows(store),
      selection,
      (id) => `There is no removed row ${id}. "ledgerline sheet removed" lists them.`,
    );
    const spreadsheetId = await requireSpreadsheet(store);
    const spreadsheet = new Spreadsheet(await library.google.connect(), spreadsheetId, signal);
    await spreadsheet.version();
    const { infos } = await spreadsheet.listTabs();
    const tabIds = (await readState(store, 'sheet.tabs')) ?? {};

    for (const [sourceId, inTab] of groupBy(rows, (row) => row.sourceId)) {
      const [tab] = await spreadsheet.read(
        infos.filter(({ id }) => id === (tabIds[sourceId] ?? derivedTabId(sourceId))),
      );
      const absent = tab && absentRows(tab, inTab);
      if (!tab || !absent) {
        throw new LedgerlineError(
          'conflict',
          `The tab ${JSON.stringify(inTab[0]?.tab)} is gone or has no header. Run "ledgerline sheet sync", then try again.`,
        );
      }
      await store.write((tx) =>
        saveBases(
          tx,
          [...absent.keys()].map((key) => [key, { values: {}, removed: true }] as const),
        ),
      );
      await spreadsheet.update(
        rowAppends(tab.id, [...absent.values()], asEntered(new Set(inTab.flatMap((row) => row.texts)))),
      );
      for (const some of chunks(inTab, ROWS_PER_STEP)) {
        await store.write((tx) =>
          appendSheetEvents(
            tx,
            origin,
            some.map(({ id }) => [removedRowStream(id), { type: 'SheetRowRestored', data: { id } }]),
          ),
        );
      }
    }
    return { restored: rows.length };
  });
}

/** By key, the rows that the tab lacks, laid out in its present columns. */
function absentRows({ grid }: Tab, rows: readonly RemovedRow[]): Map<string, SheetRow> | null {
  const header = trackHeader(grid);
  if (!header) return null;
  const present = new Set(keyedRows(grid, header).map((row) => row.key));
  const headerNow = grid[header.row] ?? [];
  const layOut = (row: RemovedRow): SheetRow =>
    pairColumns(row.header, headerNow, Math.max(row.header.length, headerNow.length, row.cells.length)).map(
      (was) => cellAt(row.cells, was),
    );
  return new Map(rows.filter(({ key }) => !present.has(key)).map((row) => [row.key, layOut(row)]));
}
