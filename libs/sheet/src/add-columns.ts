import {
  columnNamed,
  conflict,
  findHeader,
  headerOf,
  invalid,
  isReadOnlyColumn,
  labelOfColumn,
  notFound,
  placeOfColumn,
  sameTitle,
  SHEET_COLUMNS,
  snakeCase,
  trackHeader,
  unique,
} from '@ledgerline/domain';
import type { SheetColumn, Tab } from '@ledgerline/domain';
import { cellData, type SheetRequest } from '@ledgerline/google';
import { forWholeLibraryEditors, readSettings } from '@ledgerline/library';
import { loadSources, type LeaseOptions } from '@ledgerline/store';
import { columnDecorations } from './set-up-tabs';
import { readState, requireSpreadsheet, withSheetLease } from './sheet-state';
import { Spreadsheet, type TabInfo } from './spreadsheet';
import type { SyncResult } from './sync-report';
import { appUrlOf, syncUnderLease } from './sync-sheet';
import { WriteGuard } from './write-guard';

export interface SheetColumns {
  /** As the last sync saw them. */
  tabs: string[];
  columns: { name: string; label: string; readOnly: boolean; tabs: string[] }[];
  /** Where links lead; null while they work only on the server. */
  appUrl: string | null;
}

export interface AddedColumns {
  /** The headers that each tab gained. */
  added: { tab: string; headers: string[] }[];
  /** The sync that filled them. */
  sync: SyncResult;
}

/** Every possible column, and the tabs that have it. It asks Google nothing. */
export const listColumns = forWholeLibraryEditors(async ({ store }): Promise<SheetColumns> => {
  await requireSpreadsheet(store);
  const layouts = Object.values((await readState(store, 'sheet.lastSync'))?.layouts ?? {});
  const tabsWith = (column: SheetColumn): string[] =>
    layouts.flatMap(({ title, header }) => {
      const found = findHeader([header]);
      return found && placeOfColumn(found, column) !== undefined ? title : [];
    });
  return {
    tabs: layouts.map(({ title }) => title),
    columns: SHEET_COLUMNS.map((column) => ({
      name: snakeCase(column),
      label: labelOfColumn(column),
      readOnly: isReadOnlyColumn(column),
      tabs: tabsWith(column),
    })),
    appUrl: appUrlOf(await readSettings(store)),
  };
});

/** Gives one track tab, or all, those of the columns that they lack, and fills them. Safe to repeat after a failure. */
export const addColumns = forWholeLibraryEditors(
  async (
    library,
    _caller,
    request: { columns: readonly string[]; tab?: string },
    options: LeaseOptions = {},
  ): Promise<AddedColumns> => {
    const { store } = library;
    const columns = unique(request.columns.map(columnNamed));
    if (columns.length === 0) throw invalid('Name at least one column.');
    await requireSpreadsheet(store);
    return withSheetLease(store, options, async (signal) => {
      const spreadsheet = new Spreadsheet(
        await library.google.connect(),
        await requireSpreadsheet(store),
        signal,
      );
      await spreadsheet.version();
      const tabIds = (await readState(store, 'sheet.tabs')) ?? {};
      const ids = (await loadSources(store)).map(({ id }) => tabIds[id]);
      const infos = chosenTabs(
        (await spreadsheet.listTabs()).infos.filter(({ id }) => ids.includes(id)),
        request.tab,
      );
      const tabs = await spreadsheet.read(infos);
      const plans = tabs.map((tab, at) => planColumns(tab, infos[at]?.columnCount ?? 0, columns));
      await spreadsheet.update(
        plans.flatMap(({ requests }) => requests),
        new WriteGuard({ store, spreadsheet, signal }, tabs),
      );
      return {
        added: plans.flatMap(({ tab, headers }) => (headers.length > 0 ? { tab, headers } : [])),
        sync: await syncUnderLease(library, {}, signal),
      };
    });
  },
);

function chosenTabs(infos: TabInfo[], title: string | undefined): TabInfo[] {
  if (infos.length === 0)
    throw conflict('The Sheet has no tab of tracks yet. Sync it first.', '"ledgerline sheet sync" syncs it.');
  const chosen = infos.filter((info) => title === undefined || sameTitle(info.title, title));
  if (chosen.length > 0) return chosen;
  const titles = infos.map((info) => JSON.stringify(info.title)).join(', ');
  throw notFound(
    `No tab of tracks is called ${JSON.stringify(title?.slice(0, 100))}. Use one of: ${titles}.`,
  );
}

function planColumns(
  { id: sheetId, title, grid }: Tab,
  columnCount: number,
  columns: readonly SheetColumn[],
): { tab: string; headers: string[]; requests: SheetRequest[] } {
  const header = trackHeader(grid);
  if (!header)
    throw conflict(
      `The tab ${JSON.stringify(title)} lacks the headers drive_id and title. Put them back first.`,
    );
  const headers = columns.filter((column) => placeOfColumn(header, column) === undefined).map(headerOf);
  if (headers.length === 0) return { tab: title, headers, requests: [] };

  // The headers go into columns that the same batch makes, so they overwrite nothing, whatever has moved meanwhile.
  const startIndex = Math.min(
    columnCount,
    grid.reduce((width, row) => Math.max(width, row.length), 0),
  );
  const range = { sheetId, dimension: 'COLUMNS', startIndex, endIndex: startIndex + headers.length };
  const updateCells = {
    start: { sheetId, rowIndex: header.row, columnIndex: startIndex },
    rows: [{ values: headers.map(cellData) }],
    fields: 'userEnteredValue',
  };
  const requests = [
    { insertDimension: { range, inheritFromBefore: true } },
    { updateCells },
    ...headers.flatMap((name, at) => columnDecorations(sheetId, name, startIndex + at)),
  ];
  return { tab: title, headers, requests };
}
