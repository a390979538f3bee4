import {
  actorOf,
  cellAt,
  chunks,
  conflict,
  decideEdit,
  derivedTabId,
  groupBy,
  isClearMark,
  isEdited,
  keyedRows,
  looksLikeFormula,
  newBatch,
  notFound,
  pairColumns,
  parseFieldValue,
  removedRowStream,
  setField,
  trackHeader,
} from '@ledgerline/domain';
import type { Metadata, Origin, RemovedRow, SheetRow, Tab } from '@ledgerline/domain';
import { changeTracks, forWholeLibraryEditors } from '@ledgerline/library';
import { loadRemovedRows, saveBases } from '@ledgerline/store';
import type { Dated, LeaseOptions, Transaction } from '@ledgerline/store';
import { select, type Selection } from './conflicts';
import { asEntered, rowAppends } from './requests';
import { loadRowOwners } from './row-owners';
import { appendSheetEvents, readState, requireSpreadsheet, withSheetLease } from './sheet-state';
import { Spreadsheet } from './spreadsheet';
import { ROWS_PER_STEP } from './sync-context';
import { WriteGuard } from './write-guard';

export const listRemovedRows = forWholeLibraryEditors(({ store }): Promise<Dated<RemovedRow>[]> =>
  loadRemovedRows(store),
);

/** Appends removed rows to their tabs again, where later syncs leave them. Safe to repeat after a failure. */
export const restoreRows = forWholeLibraryEditors(
  async (
    library,
    caller,
    selection: Selection,
    options: LeaseOptions = {},
  ): Promise<{ restored: number }> => {
    const { store } = library;
    const origin = newBatch(actorOf(caller));
    return withSheetLease(store, options, async (signal) => {
      const rows = select(await loadRemovedRows(store), selection, (id) =>
        notFound(`There is no removed row ${id}.`, '"ledgerline sheet removed" lists them.'),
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
          throw conflict(
            `The tab ${JSON.stringify(inTab[0]?.tab)} is gone or has no header. Sync the Sheet, then try again.`,
            '"ledgerline sheet sync" syncs it.',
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
          new WriteGuard({ store, spreadsheet, signal }, [tab]),
        );
        for (const some of chunks(inTab, ROWS_PER_STEP)) {
          await store.write(async (tx) => {
            await takeValues(
              tx,
              origin,
              some.filter(({ key }) => !absent.has(key)),
            );
            await appendSheetEvents(
              tx,
              origin,
              some.map(({ id }) => [removedRowStream(id), { type: 'SheetRowRestored', data: { id } }]),
            );
          });
        }
      }
      return { restored: rows.length };
    });
  },
);

/** A file that came back has a new row by now, so its old row's values go to its track. Newer edits stay. */
async function takeValues(tx: Transaction, origin: Origin, rows: readonly RemovedRow[]): Promise<void> {
  const owners = await loadRowOwners(
    tx,
    rows.map(({ key }) => key),
  );
  const byTrack = new Map(rows.map((row) => [owners.get(row.key)?.track.id ?? '', row]));
  byTrack.delete('');
  await changeTracks(tx, origin, [...byTrack.keys()], (track, id) => {
    const row = byTrack.get(id);
    if (!track || !row) return [];
    const values: Partial<Metadata> = {};
    for (const [field, column] of trackHeader([row.header])?.fields ?? []) {
      const cell = cellAt(row.cells, column);
      const parsed = parseFieldValue(
        field,
        isClearMark(cell) || (looksLikeFormula(cell) && !row.texts.includes(cell)) ? null : cell,
      );
      const isOpen = field !== 'durationMs' && !isEdited(track, field);
      if (isOpen && parsed.valid && parsed.value !== null) setField(values, field, parsed.value);
    }
    return decideEdit(track, values);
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
