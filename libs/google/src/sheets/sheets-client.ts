import type { sheets_v4 } from '@googleapis/sheets';
import { z } from 'zod';
import type { BeforeSend, Caller } from '../caller';
import { GoogleError, isGoogleFault } from '../google-error';
import { bodyOf, type RequestOptions, type Send } from '../transport/exchange';
import type { Pacer } from '../transport/pacer';
import { spreadsheetReply, tabReply } from './spreadsheet';
import type {
  NewTab,
  RenderOption,
  SheetRequest,
  SheetRows,
  Spreadsheet,
  SpreadsheetTab,
  ValueWrite,
} from './spreadsheet';

export interface ReadOptions {
  render: RenderOption;
  /** How dates come with the two typed render options: as day numbers, by default, or as they are shown. */
  dates?: 'SERIAL_NUMBER' | 'FORMATTED_STRING';
}

interface SheetsCall<T> {
  spreadsheetId?: string;
  quota: 'reads' | 'writes';
  isSlow?: boolean;
  signal: AbortSignal | undefined;
  beforeSend?: BeforeSend;
  reply: z.ZodType<T>;
  send(api: sheets_v4.Resource$Spreadsheets, options: RequestOptions): ReturnType<Send>;
}

/** Ranges travel in the address, whose length servers limit. */
const MAX_QUERY_LENGTH = 7000;

// Checked in one pass: a schema for each cell would copy half a million of them.
const rows = z.custom<SheetRows>(
  (value) => Array.isArray(value) && value.every((row) => Array.isArray(row) && row.every(isValue)),
);
const valueRange = z.object({ range: z.string(), values: rows.optional() });
const written = z.object({ spreadsheetId: z.string() });
const batchReply = written.extend({
  replies: z.array(z.object({ addSheet: tabReply.optional() }).nullable()).default([]),
});

/** Reads are retried. A write is resent only when it certainly was not applied. */
export class SheetsClient {
  private loading: Promise<sheets_v4.Sheets> | undefined;

  constructor(
    private readonly caller: Caller,
    private readonly pacers: { reads: Pacer; writes: Pacer },
    /** The address of the service account, if that is who signs in. */
    private readonly serviceAccount: string | null,
  ) {}

  async create(title: string, tabs: readonly NewTab[] = [], signal?: AbortSignal): Promise<Spreadsheet> {
    const sheets = tabs.map(({ title, sheetId, ...gridProperties }) => ({
      properties: { title, sheetId, gridProperties },
    }));
    const requestBody = { properties: { title }, ...(sheets.length > 0 && { sheets }) };
    try {
      return await this.call({
        quota: 'writes',
        signal,
        reply: spreadsheetReply,
        send: (api, options) => api.create({ requestBody }, options),
      });
    } catch (error) {
      if (!this.serviceAccount || !isGoogleFault(error, 'forbidden', 'quota-spent')) throw error;
      throw new GoogleError(
        'forbidden',
        `A service account cannot create a spreadsheet. Create one yourself, share it with ${this.serviceAccount} as editor, and link it.`,
        { status: error.status, reason: error.reason, hint: '"ledgerline sheet link" links it.' },
      );
    }
  }

  get(spreadsheetId: string, signal?: AbortSignal): Promise<Spreadsheet> {
    return this.call({
      spreadsheetId,
      quota: 'reads',
      signal,
      reply: spreadsheetReply,
      send: (api, options) => api.get({ spreadsheetId }, options),
    });
  }

  /** The rows of each range, in the order asked. It is one call unless there are hundreds of ranges. */
  async batchGetValues(
    spreadsheetId: string,
    allRanges: readonly string[],
    { render, dates }: ReadOptions,
    signal?: AbortSignal,
  ): Promise<SheetRows[]> {
    const results: SheetRows[] = [];
    for (const ranges of fittingOneAddress(allRanges)) {
      const parameters = { spreadsheetId, ranges, valueRenderOption: render, dateTimeRenderOption: dates };
      const { valueRanges } = await this.call({
        spreadsheetId,
        quota: 'reads',
        isSlow: true,
        signal,
        reply: z.object({ valueRanges: z.array(valueRange).length(ranges.length) }),
        send: (api, options) => api.values.batchGet(parameters, options),
      });
      results.push(...valueRanges.map(({ values }) => values ?? []));
    }
    return results;
  }

  /** Writes in one call, `RAW`: text stays text. */
  async batchUpdateValues(
    spreadsheetId: string,
    data: readonly ValueWrite[],
    signal?: AbortSignal,
    beforeSend?: BeforeSend,
  ): Promise<void> {
    if (data.length === 0) return;
    const requestBody = { valueInputOption: 'RAW', data: [...data] };
    await this.call({
      spreadsheetId,
      quota: 'writes',
      isSlow: true,
      signal,
      beforeSend,
      reply: written,
      send: (api, options) => api.values.batchUpdate({ spreadsheetId, requestBody }, options),
    });
  }

  /** Enters text as a person would, so Sheets may take it for a number, a date or a formula. */
  async typeValue(spreadsheetId: string, range: string, text: string, signal?: AbortSignal): Promise<void> {
    const requestBody = { valueInputOption: 'USER_ENTERED', data: [{ range, values: [[text]] }] };
    await this.call({
      spreadsheetId,
      quota: 'writes',
      signal,
      reply: written,
      send: (api, options) => api.values.batchUpdate({ spreadsheetId, requestBody }, options),
    });
  }

  /** Applies all of the requests, in order, or none. */
  async batchUpdate(
    spreadsheetId: string,
    requests: readonly SheetRequest[],
    signal?: AbortSignal,
    beforeSend?: BeforeSend,
  ): Promise<{ addedTabs: SpreadsheetTab[] }> {
    if (requests.length === 0) return { addedTabs: [] };
    const { replies } = await this.call({
      spreadsheetId,
      quota: 'writes',
      isSlow: true,
      signal,
      beforeSend,
      reply: batchReply,
      send: (api, options) =>
        api.batchUpdate({ spreadsheetId, requestBody: { requests: [...requests] } }, options),
    });
    return { addedTabs: replies.flatMap((reply) => reply?.addSheet ?? []) };
  }

  private async call<T>(call: SheetsCall<T>): Promise<T> {
    this.loading ??= import('@googleapis/sheets').then(({ sheets }) => sheets({ version: 'v4' }));
    const { spreadsheets } = await this.loading;
    return this.caller
      .call({
        service: 'Google Sheets',
        subject: call.spreadsheetId ? `the spreadsheet ${call.spreadsheetId}` : 'a new spreadsheet',
        pacer: this.pacers[call.quota],
        cost: 1,
        isWrite: call.quota === 'writes',
        isSlow: call.isSlow,
        signal: call.signal,
        beforeSend: call.beforeSend,
        send: (options) => call.send(spreadsheets, options),
        read: bodyOf(call.reply),
      })
      .catch((error: unknown) => {
        if (call.quota !== 'writes' || !call.spreadsheetId || !isGoogleFault(error, 'forbidden')) throw error;
        const account = this.serviceAccount ?? 'the signed-in account';
        throw new GoogleError(
          'forbidden',
          `Google Sheets denied access to change the spreadsheet ${call.spreadsheetId}. Share it with ${account} as an editor, not as a viewer.`,
          error,
        );
      });
  }
}

function isValue(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

function fittingOneAddress(ranges: readonly string[]): string[][] {
  const groups: string[][] = [];
  let length = Infinity;
  for (const range of ranges) {
    const { length: added } = `&${new URLSearchParams({ ranges: range }).toString().replaceAll('+', '%20')}`;
    if (length + added > MAX_QUERY_LENGTH) {
      groups.push([]);
      length = 0;
    }
    groups.at(-1)?.push(range);
    length += added;
  }
  return groups;
}
