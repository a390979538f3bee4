import {
  invalid,
  notFound,
  REPLACE_SHEET,
  unique,
  type CellValue,
  type Grid,
  type Tab,
} from '@ledgerline/domain';
import {
  a1Range,
  MAX_REQUEST_BYTES,
  quoteTab,
  SPREADSHEET_MIME_TYPE,
  spreadsheetLink,
} from '@ledgerline/google';
import type {
  CellBlock,
  Google,
  ReadOptions,
  SheetRequest,
  SpreadsheetTab,
  ValueWrite,
} from '@ledgerline/google';

export interface TabInfo extends SpreadsheetTab {
  id: number;
}

/** Some whole columns, or some whole rows and perhaps all from one on. */
export type TabPart = { info: TabInfo } & (
  { columns: readonly number[] } | { rows: readonly number[]; andFromRow?: number }
);

export interface WriteWatcher {
  /** Runs just before each try, and stops the write by throwing. `isLate`: it is a resend, or has waited for its quota. */
  beforeSend(isLate: boolean): Promise<void>;
  /** Sheets has accepted a batch. */
  onSent(): void;
}

type Named = Pick<Tab, 'id' | 'title'>;

const BATCH_BYTES = MAX_REQUEST_BYTES * 0.95;
/** A date comes as text, so that it cannot pass for a track number. */
const AS_ENTERED: ReadOptions = { render: 'FORMULA', dates: 'FORMATTED_STRING' };

/** One spreadsheet, written in batches of a size that Sheets takes. */
export class Spreadsheet {
  /** Who Drive named when it was last asked for the version. `isSignedIn`: it is the account that Ledgerline writes as. */
  lastChange?: { version?: string; account?: string; isSignedIn: boolean };

  constructor(
    private readonly google: Google,
    readonly id: string,
    private readonly signal?: AbortSignal,
  ) {}

  /** Rises with every change. It asks Drive, which also tells of the trash, where Sheets would work on. */
  async version(): Promise<string | null> {
    const { drive, serviceAccount } = this.google;
    const file = await drive.getEditedFile({ id: this.id }, this.signal);
    const hint = serviceAccount
      ? '"ledgerline sheet link" links one.'
      : '"ledgerline sheet create" makes one.';
    if (!file) {
      throw notFound(
        `The spreadsheet ${this.id} was not found: it is deleted, mistyped or not shared with ${serviceAccount ?? 'this Google account'}. Check the id and its sharing, ${REPLACE_SHEET}.`,
        hint,
      );
    }
    if (file.mimeType !== SPREADSHEET_MIME_TYPE) {
      throw invalid(
        `${JSON.stringify(file.name)} is not a Google spreadsheet. Give the link of one, or save this file as Google Sheets first.`,
      );
    }
    if (file.trashed) {
      throw notFound(
        `The spreadsheet ${spreadsheetLink(this.id)} is in the trash. Restore it in Drive, ${REPLACE_SHEET}.`,
        hint,
      );
    }
    const { emailAddress, displayName, me = false } = file.lastModifyingUser ?? {};
    const account = me && serviceAccount ? undefined : (emailAddress ?? displayName);
    this.lastChange = { version: file.version, account, isSignedIn: me };
    return file.version ?? null;
  }

  /** The tabs that have cells, and the titles of all. */
  async listTabs(): Promise<{ infos: TabInfo[]; titles: string[] }> {
    const { tabs } = await this.google.sheets.get(this.id, this.signal);
    return {
      infos: tabs.filter((tab) => tab.rowCount > 0).map((tab) => ({ ...tab, id: tab.sheetId })),
      titles: tabs.map((tab) => tab.title),
    };
  }

  /** The cells as they were entered. */
  read(tabs: readonly Named[]): Promise<Tab[]> {
    return this.readAs(tabs, AS_ENTERED);
  }

  /** A grid for each part, in which the cells that were not read are blank. */
  async readParts(parts: readonly TabPart[]): Promise<Grid[]> {
    const blocks = parts.flatMap((part, at) =>
      blocksOf(part).map((block) => ({ at, title: part.info.title, block })),
    );
    const ranges = blocks.map(({ title, block }) => a1Range(title, block));
    const values = await this.google.sheets.batchGetValues(this.id, ranges, AS_ENTERED, this.signal);
    const grids = parts.map((): CellValue[][] => []);
    for (const [range, { at, block }] of blocks.entries()) {
      const grid = grids[at] ?? [];
      const { startRow = 0, startColumn } = block;
      values[range]?.forEach((cells, offset) => {
        const index = startRow + offset;
        while (grid.length < index) grid.push([]);
        const left = grid[index] ?? [];
        while (cells.length > 0 && left.length < startColumn) left.push('');
        grid[index] = left.length > 0 ? left.concat(cells) : cells;
      });
    }
    return grids;
  }

  readDisplayed(tabs: readonly Named[]): Promise<Tab[]> {
    return this.readAs(tabs, { render: 'FORMATTED_VALUE' });
  }

  async writeValues(writes: readonly ValueWrite[], watcher?: WriteWatcher): Promise<void> {
    for (const batch of withinBytes(writes, BATCH_BYTES)) {
      await this.google.sheets.batchUpdateValues(
        this.id,
        batch,
        this.signal,
        watcher?.beforeSend.bind(watcher),
      );
      watcher?.onSent();
    }
  }

  async update(requests: readonly SheetRequest[], watcher?: WriteWatcher): Promise<void> {
    for (const batch of withinBytes(requests, BATCH_BYTES)) {
      await this.google.sheets.batchUpdate(this.id, batch, this.signal, watcher?.beforeSend.bind(watcher));
      watcher?.onSent();
    }
  }

  private async readAs(tabs: readonly Named[], options: ReadOptions): Promise<Tab[]> {
    const ranges = tabs.map((tab) => quoteTab(tab.title));
    const grids = await this.google.sheets.batchGetValues(this.id, ranges, options, this.signal);
    return tabs.map(({ id, title }, at) => ({ id, title, grid: grids[at] ?? [] }));
  }
}

/** A range must start inside the grid. */
function blocksOf(part: TabPart): CellBlock[] {
  if ('columns' in part)
    return stretches(part.columns).map(([startColumn, endColumn]) => ({ startColumn, endColumn }));
  const { info, rows, andFromRow = Infinity } = part;
  const across = { startColumn: 0, endColumn: info.columnCount };
  return [
    ...stretches(rows).map(([startRow, endRow]) => ({ ...across, startRow, endRow })),
    ...(andFromRow < info.rowCount ? [{ ...across, startRow: andFromRow }] : []),
  ];
}

/** Each run of neighbouring places, with its end excluded. */
function stretches(places: readonly number[]): [start: number, end: number][] {
  const runs: [number, number][] = [];
  for (const place of unique(places).sort((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last?.[1] === place) last[1]++;
    else runs.push([place, place + 1]);
  }
  return runs;
}

/** Cuts a list into runs whose JSON stays under a size. */
export function withinBytes<Item>(items: readonly Item[], limit: number): Item[][] {
  const runs: Item[][] = [];
  let size = Infinity;
  for (const item of items) {
    const bytes = Buffer.byteLength(JSON.stringify(item)) + 1;
    if (size + bytes > limit) {
      runs.push([]);
      size = 0;
    }
    runs.at(-1)?.push(item);
    size += bytes;
  }
  return runs;
}
