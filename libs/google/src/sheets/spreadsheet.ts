import type { sheets_v4 } from '@googleapis/sheets';
import { z } from 'zod';

export const MAX_CELL_LENGTH = 50_000;
/** A write's JSON should stay under this. Splitting is the caller's job, because a batch is atomic. */
export const MAX_REQUEST_BYTES = 2_000_000;

export type SheetValue = string | number | boolean;
/** Ragged: trailing empty rows and cells are left out, and an inner empty cell is `''`. */
export type SheetRows = SheetValue[][];
export type RenderOption = 'FORMATTED_VALUE' | 'UNFORMATTED_VALUE' | 'FORMULA';

export interface ValueWrite {
  range: string;
  /** `null` skips a cell and `''` empties it. */
  values: (SheetValue | null)[][];
}

type RequestKind =
  | 'addSheet'
  | 'deleteSheet'
  | 'addTable'
  | 'appendCells'
  | 'appendDimension'
  | 'insertDimension'
  | 'deleteDimension'
  | 'updateCells'
  | 'updateSheetProperties'
  | 'updateDimensionProperties'
  | 'repeatCell'
  | 'setBasicFilter'
  | 'addProtectedRange';

/** One request of a batch, in Google's own shape: `{ appendCells: { sheetId, rows, fields } }`. */
export type SheetRequest = {
  [Kind in RequestKind]: Required<Pick<sheets_v4.Schema$Request, Kind>>;
}[RequestKind];
export type SheetCellData = sheets_v4.Schema$CellData;

export interface SpreadsheetTab {
  /** Never changes. It may be 0. */
  sheetId: number;
  title: string;
  index: number;
  rowCount: number;
  columnCount: number;
  frozenRowCount: number;
}

export interface Spreadsheet {
  spreadsheetId: string;
  title: string;
  url: string;
  /** In their order. A tab that holds only a chart has no rows or columns, and cannot be read. */
  tabs: SpreadsheetTab[];
}

export interface NewTab {
  title: string;
  sheetId?: number;
  rowCount?: number;
  columnCount?: number;
  frozenRowCount?: number;
}

// Sheets leaves zeros out of its replies.
const count = z.number().default(0);

export const tabReply = z
  .object({
    properties: z.object({
      sheetId: count,
      title: z.string(),
      index: count,
      gridProperties: z.object({ rowCount: count, columnCount: count, frozenRowCount: count }).prefault({}),
    }),
  })
  .transform(({ properties: { gridProperties, ...tab } }): SpreadsheetTab => ({ ...tab, ...gridProperties }));

export const spreadsheetReply = z
  .object({
    spreadsheetId: z.string().min(1),
    spreadsheetUrl: z.string().optional(),
    properties: z.object({ title: z.string().default('') }).prefault({}),
    sheets: z.array(tabReply).min(1),
  })
  .transform(({ spreadsheetId, spreadsheetUrl, properties, sheets }): Spreadsheet => ({
    spreadsheetId,
    title: properties.title,
    url: spreadsheetUrl ?? spreadsheetLink(spreadsheetId),
    tabs: sheets,
  }));

export function spreadsheetLink(spreadsheetId: string): string {
  return `https://docs.google.com/spreadsheets/d/${spreadsheetId}/edit`;
}

/** A cell for `appendCells` or `updateCells`. Text is stored as it is, never parsed. */
export function cellData(value: SheetValue | null): SheetCellData {
  if (value === null || value === '') return {};
  if (typeof value === 'string') return { userEnteredValue: { stringValue: value } };
  return { userEnteredValue: typeof value === 'number' ? { numberValue: value } : { boolValue: value } };
}

/** Rows and columns count from 0 here, and an end is excluded, as in a `GridRange`. */
export interface CellBlock {
  startColumn: number;
  endColumn: number;
  startRow?: number;
  endRow?: number;
}

/** A title as a range: the whole tab. Unquoted, `U2` would be a cell of the first tab. */
export function quoteTab(title: string): string {
  return `'${title.replaceAll("'", "''")}'`;
}

/** 0 is `A`, and 26 is `AA`. */
export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

/** Row 0, column 0 is `'Title'!A1`. */
export function a1Cell(title: string, row: number, column: number): string {
  return `${quoteTab(title)}!${columnLetters(column)}${row + 1}`;
}

/** Without `endRow`, the range runs to the bottom of the tab. */
export function a1Range(title: string, { startRow = 0, endRow, startColumn, endColumn }: CellBlock): string {
  return `${a1Cell(title, startRow, startColumn)}:${columnLetters(endColumn - 1)}${endRow ?? ''}`;
}
