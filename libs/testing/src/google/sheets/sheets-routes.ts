import { z } from 'zod';
import { unsharedAs } from '../drive/items';
import type { StandInDrive } from '../drive/stand-in-drive';
import { addressOf, type Grant } from '../oauth';
import { ANSWERS } from '../server/fault-catalogue';
import { parseFieldMask, selectFields } from '../server/field-mask';
import { json, Refusal, sheetsError, type Answer, type StandInRequest } from '../server/messages';
import { applyRequest, parseArgument, tabProperties } from './batch-requests';
import type { Book } from './book';
import { InvalidArgument, rawCell, renderCell, typedCell } from './cells';
import { parseRange, rangeInReply, requireInGrid } from './ranges';
import type { StandInSheets, StandInSpreadsheet } from './stand-in-sheets';

const MAX_REQUEST_BYTES = 2 * 1024 * 1024;

const createBody = z.object({
  properties: z.object({ title: z.string().default('Untitled spreadsheet') }).prefault({}),
  sheets: z.array(z.strictObject({ properties: tabProperties })).default([]),
});
const batchBody = z.object({ requests: z.array(z.record(z.string(), z.unknown())).min(1) });
const valuesBody = z.object({
  valueInputOption: z.enum(['RAW', 'USER_ENTERED']),
  data: z.array(
    z.strictObject({
      range: z.string(),
      values: z.array(z.array(z.union([z.string(), z.number(), z.boolean(), z.null()]))).default([]),
    }),
  ),
});
const renderOption = z.enum(['FORMATTED_VALUE', 'UNFORMATTED_VALUE', 'FORMULA']);

/** Sheets as the client sees it. */
export class SheetsRoutes {
  constructor(
    private readonly sheets: StandInSheets,
    private readonly drive: StandInDrive,
  ) {}

  answer(request: StandInRequest, grant: Grant): Answer {
    const { editor } = this.drive;
    this.drive.editor = { emailAddress: addressOf(grant), me: true };
    try {
      const mask = parseFieldMask(request.query.get('fields') ?? '*');
      if (!mask) throw new InvalidArgument('Invalid field selection');
      if (request.bodyBytes > MAX_REQUEST_BYTES) {
        throw new InvalidArgument(`Request payload size exceeds the limit: ${MAX_REQUEST_BYTES} bytes.`);
      }
      return json(selectFields(this.carryOut(request, grant), mask));
    } catch (error) {
      if (error instanceof InvalidArgument) return sheetsError(400, 'INVALID_ARGUMENT', error.message);
      throw error;
    } finally {
      this.drive.editor = editor;
    }
  }

  private carryOut(request: StandInRequest, grant: Grant): object {
    if (request.call === 'spreadsheets.create') return this.create(request.body, grant);
    const spreadsheet = this.reach(request, grant);
    const { id: spreadsheetId, book } = spreadsheet;
    switch (request.call) {
      case 'values.batchGet':
        return { spreadsheetId, valueRanges: readValues(book, request) };
      case 'values.batchUpdate':
        return { spreadsheetId, ...writeValues(book, request) };
      case 'spreadsheets.batchUpdate': {
        const { requests } = parseArgument(batchBody, request.body);
        return {
          spreadsheetId,
          replies: book.edit(() => requests.map((one, at) => applyRequest(book, one, at))),
        };
      }
      default:
        return this.describe(spreadsheet);
    }
  }

  private create(body: unknown, grant: Grant): object {
    if (grant.isServiceAccount) throw new Refusal(ANSWERS.permissionDenied);
    const { properties, sheets } = parseArgument(createBody, body);
    const spreadsheet = this.sheets.createEmpty(
      properties.title,
      sheets.map((sheet) => sheet.properties),
    );
    this.drive.item(spreadsheet.id).isMadeByApp = true;
    return this.describe(spreadsheet);
  }

  private reach({ id, isWrite }: StandInRequest, { scopes }: Grant): StandInSpreadsheet {
    const spreadsheet = this.sheets.all().find((other) => other.id === id);
    const isInScope =
      scopes.includes('spreadsheets') || scopes.includes('drive') || this.drive.find(id)?.isMadeByApp;
    if (!spreadsheet || !isInScope) throw new Refusal(ANSWERS.sheetsNotFound);
    if (unsharedAs(this.drive.item(id)) || (isWrite && spreadsheet.isReadOnly)) {
      throw new Refusal(ANSWERS.permissionDenied);
    }
    return spreadsheet;
  }

  private describe({ id, book, url }: StandInSpreadsheet): object {
    return {
      spreadsheetId: id,
      properties: { title: this.drive.item(id).name, locale: 'en_US' },
      sheets: book.grids.map((grid) => ({ properties: book.propertiesOf(grid) })),
      spreadsheetUrl: url,
    };
  }
}

function readValues(book: Book, request: StandInRequest): object[] {
  const { query } = request;
  const render = parseArgument(renderOption, query.get('valueRenderOption') ?? 'FORMATTED_VALUE');
  const datesAsText = query.get('dateTimeRenderOption') === 'FORMATTED_STRING';
  return query.getAll('ranges').map((text) => {
    const { grid, range } = parseRange(book, text);
    const values = grid.values(range, (cell) => renderCell(cell, render, datesAsText));
    for (const row of values) request.cellsRead += row.length;
    return {
      range: rangeInReply(grid, grid.clip(range)),
      majorDimension: 'ROWS',
      ...(values.length > 0 && { values }),
    };
  });
}

function writeValues(book: Book, { body, at }: StandInRequest): object {
  const { valueInputOption, data } = parseArgument(valuesBody, body);
  const year = new Date(at).getUTCFullYear();
  const responses = book.edit(() =>
    data.map(({ range: text, values }) => {
      const { grid, range, isOneCell } = parseRange(book, text);
      const { startRowIndex: top = 0, startColumnIndex: left = 0 } = range;
      const width = values.reduce((widest, row) => Math.max(widest, row.length), 0);
      const [bottom, right] = [top + values.length, left + width];
      if (
        !isOneCell &&
        (bottom > (range.endRowIndex ?? Infinity) || right > (range.endColumnIndex ?? Infinity))
      ) {
        throw new InvalidArgument(`Requested writing within range [${text}], but tried writing outside it.`);
      }
      requireInGrid(grid, bottom - 1, right - 1);
      let updatedCells = 0;
      values.forEach((cells, row) =>
        cells.forEach((value, column) => {
          if (value === null || (book.quirks.skipsHiddenRows && grid.isHidden(top + row))) return;
          const isRaw = valueInputOption === 'RAW' || grid.isPlainText(top + row, left + column, value);
          grid.enter(top + row, left + column, isRaw ? rawCell(value) : typedCell(value, year));
          updatedCells++;
        }),
      );
      const bounds = {
        startRowIndex: top,
        endRowIndex: bottom,
        startColumnIndex: left,
        endColumnIndex: right,
      };
      return {
        updatedRange: rangeInReply(grid, bounds),
        updatedRows: values.length,
        updatedColumns: width,
        updatedCells,
      };
    }),
  );
  return { totalUpdatedCells: responses.reduce((sum, { updatedCells }) => sum + updatedCells, 0), responses };
}
