import type { SheetValue } from '@ledgerline/google';
import { newDriveId, type DriveItem } from '../drive/items';
import type { StandInDrive } from '../drive/stand-in-drive';
import type { StandInClock } from '../server/bookkeeping';
import { Book, type SheetsQuirks, type TabProperties } from './book';
import { StandInTab } from './stand-in-tab';

type Rows = readonly (readonly SheetValue[])[];

/** It is also a Drive file: trash, delete or unshare it there, by its id. */
export class StandInSpreadsheet {
  readonly url: string;

  constructor(
    readonly id: string,
    readonly book: Book,
    private readonly file: DriveItem,
    private readonly clock: StandInClock,
  ) {
    this.url = `https://docs.google.com/spreadsheets/d/${id}/edit`;
  }

  /** Shared with the account as a viewer only. */
  get isReadOnly(): boolean {
    return this.file.isReadOnly ?? false;
  }

  set isReadOnly(value: boolean) {
    this.file.isReadOnly = value;
  }

  tabs(): StandInTab[] {
    return this.book.grids.map((grid) => new StandInTab(this.book, grid, this.clock));
  }

  /** By exact title, or by sheet id. */
  tab(name: string | number): StandInTab {
    const tab = this.tabs().find(({ title, sheetId }) => name === title || name === sheetId);
    if (tab) return tab;
    throw new Error(`No tab ${name} among: ${this.book.grids.map(({ title }) => title).join(', ')}.`);
  }

  /** The values are stored unparsed. The tab has 1000 rows and 26 columns unless `size` or the values differ. */
  addTab(title: string, rows: Rows = [], size: TabProperties['gridProperties'] = {}): StandInTab {
    const tab = this.tab(this.book.edit(() => this.book.add({ title, gridProperties: size })).sheetId);
    tab.set('A1', rows);
    return tab;
  }
}

export class StandInSheets {
  /** Shared by every spreadsheet. */
  readonly quirks: SheetsQuirks = {};
  private readonly spreadsheets = new Map<string, StandInSpreadsheet>();

  constructor(
    private readonly drive: StandInDrive,
    private readonly clock: StandInClock,
  ) {}

  /** A person's spreadsheet, with each tab's rows under its title. With no tabs it has `Sheet1`. */
  create(title: string, tabs: Readonly<Record<string, Rows>> = {}, parentId = 'root'): StandInSpreadsheet {
    const spreadsheet = this.createEmpty(
      title,
      Object.keys(tabs).map((name) => ({ title: name })),
      parentId,
    );
    for (const [name, rows] of Object.entries(tabs)) spreadsheet.tab(name).set('A1', rows);
    return spreadsheet;
  }

  createEmpty(title: string, tabs: readonly TabProperties[], parentId = 'root'): StandInSpreadsheet {
    const id = newDriveId();
    const book = new Book(() => this.drive.noteEdit(id), this.quirks);
    for (const tab of tabs.length > 0 ? tabs : [{}]) book.add(tab);
    this.drive.addDocument(title, parentId, 'spreadsheet', { id });
    const spreadsheet = new StandInSpreadsheet(id, book, this.drive.item(id), this.clock);
    this.spreadsheets.set(id, spreadsheet);
    return spreadsheet;
  }

  /** All that are not deleted, oldest first. */
  all(): StandInSpreadsheet[] {
    return [...this.spreadsheets.values()].filter(({ id }) => this.drive.find(id));
  }

  get(id: string): StandInSpreadsheet {
    const spreadsheet = this.spreadsheets.get(id);
    if (!spreadsheet) throw new Error(`The stand-in has no spreadsheet ${id}.`);
    return spreadsheet;
  }
}
