import {
  derivedTabId,
  fieldColumns,
  freeTitle,
  INDEX_HEADER,
  INDEX_OWNER,
  INDEX_TITLE,
  indexHeader,
  isEmptyTab,
  isTextField,
  headerOf,
  READ_ONLY_COLUMNS,
  TRACK_HEADER,
  usualTitle,
} from '@ledgerline/domain';
import type { CellValue, Tab } from '@ledgerline/domain';
import { GoogleError, type SheetRequest } from '@ledgerline/google';
import { rowAppends } from './requests';
import type { Spreadsheet, TabInfo } from './spreadsheet';
import type { Workbook } from './workbook';

/** Empty cells count towards a spreadsheet's limit, so a new tab has room for only a few of people's own columns. */
const SPARE_COLUMNS = 3;
const NEW_TAB_ROWS = 1000;
const WIDTHS: Readonly<Record<string, number>> = {
  drive_id: 110,
  name: 320,
  title: 280,
  album: 240,
  genre: 140,
  comment: 280,
  [headerOf('path')]: 360,
  [headerOf('link')]: 120,
};
const TEXT_WIDTH = 200;
const NUMBER_WIDTH = 120;

export interface NewTab {
  id: number;
  header: readonly string[];
}

export function newTabSize(header: readonly string[]): {
  rowCount: number;
  columnCount: number;
  frozenRowCount: number;
} {
  return { rowCount: NEW_TAB_ROWS, columnCount: header.length + SPARE_COLUMNS, frozenRowCount: 1 };
}

/** The requests that give the index and every source a tab with a header, and list the folders. */
export function planSetUp(
  { index, sources, tabOf, unlisted }: Workbook,
  { infos, titles }: { infos: readonly TabInfo[]; titles: readonly string[] },
): { requests: SheetRequest[]; newTabs: NewTab[] } {
  const requests: SheetRequest[] = [];
  const newTabs: NewTab[] = [];
  const taken = [...titles];

  const provide = (
    owner: string,
    tab: Tab | undefined,
    wanted: string,
    header: readonly string[],
  ): number => {
    const sheetId = tab?.id ?? derivedTabId(owner);
    if (tab && !isEmptyTab(tab)) return sheetId;
    if (tab) {
      const length = header.length - (infos.find(({ id }) => id === sheetId)?.columnCount ?? 0);
      if (length > 0) requests.push({ appendDimension: { sheetId, dimension: 'COLUMNS', length } });
    } else {
      const title = freeTitle(wanted, taken);
      taken.push(title);
      requests.push({ addSheet: { properties: { sheetId, title, gridProperties: newTabSize(header) } } });
      newTabs.push({ id: sheetId, header });
    }
    requests.push(...rowAppends(sheetId, [header]));
    return sheetId;
  };

  const indexId = provide(INDEX_OWNER, index, INDEX_TITLE, INDEX_HEADER);
  const columns = indexHeader(index && !isEmptyTab(index) ? index.grid : [INDEX_HEADER]);
  if (columns?.nameColumn !== undefined) {
    const { idColumn, nameColumn } = columns;
    const rows = unlisted.map(({ folderId, name }) => {
      const row = Array<CellValue>(Math.max(idColumn, nameColumn) + 1).fill('');
      return row.with(idColumn, folderId).with(nameColumn, name);
    });
    requests.push(...rowAppends(indexId, rows));
  }
  for (const { id, name } of sources) provide(id, tabOf.get(id), usualTitle(name), TRACK_HEADER);
  return { requests, newTabs };
}

/** Formats new tabs. Nothing depends on it, so a refusal is ignored. */
export async function decorate(spreadsheet: Spreadsheet, tabs: readonly NewTab[]): Promise<void> {
  try {
    await spreadsheet.update(tabs.flatMap(decorations));
  } catch (error) {
    if (!(error instanceof GoogleError)) throw error;
  }
}

/** The width and format of the column under a header, and a warning before an edit if it is read-only. */
export function columnDecorations(sheetId: number, name: string, at: number): SheetRequest[] {
  const isText = [...fieldColumns([name]).keys()].every(isTextField);
  const width = {
    range: { sheetId, dimension: 'COLUMNS', startIndex: at, endIndex: at + 1 },
    properties: { pixelSize: WIDTHS[name] ?? (isText ? TEXT_WIDTH : NUMBER_WIDTH) },
    fields: 'pixelSize',
  };
  const range = { sheetId, startColumnIndex: at, endColumnIndex: at + 1 };
  if (READ_ONLY_COLUMNS.map(headerOf).includes(name)) {
    const description = 'Ledgerline fills this column, and takes nothing from it.';
    const protectedRange = { range, description, warningOnly: true };
    return [{ updateDimensionProperties: width }, { addProtectedRange: { protectedRange } }];
  }
  // In a plain-text cell, a typed 007 or 1/2 stays as it is.
  const plainText = {
    range,
    cell: { userEnteredFormat: { numberFormat: { type: 'TEXT' } } },
    fields: 'userEnteredFormat.numberFormat',
  };
  return [{ updateDimensionProperties: width }, ...(isText ? [{ repeatCell: plainText }] : [])];
}

function decorations({ id: sheetId, header }: NewTab): SheetRequest[] {
  const boldHeader = {
    range: { sheetId, startRowIndex: 0, endRowIndex: 1 },
    cell: { userEnteredFormat: { textFormat: { bold: true } } },
    fields: 'userEnteredFormat.textFormat.bold',
  };
  const protectedRange = {
    range: { sheetId, startColumnIndex: 0, endColumnIndex: 1 },
    description: 'These ids tie each row to its file or folder on Drive.',
    warningOnly: true,
  };
  return [
    ...header.flatMap((name, at) => columnDecorations(sheetId, name, at)),
    { repeatCell: boldHeader },
    { setBasicFilter: { filter: { range: { sheetId } } } },
    { addProtectedRange: { protectedRange } },
  ];
}
