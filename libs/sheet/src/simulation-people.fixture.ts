import { TRACK_HEADER, type CellValue } from '@ledgerline/domain';
import { quoteTab } from '@ledgerline/google';
import type { Dice, StandInTab } from '@ledgerline/testing';
import { AUDIO, findCell, type Household } from './household.fixture';

export const SYNCED_COLUMNS = ['title', 'artist', 'comment', 'year'] as const;
export const OWN_COLUMN = 'notes';

export interface Value {
  key: string;
  column: string;
  /** A sync has read it from the Sheet. */
  wasRead?: boolean;
  /** A person has typed over its cell, or deleted its row. */
  wasDiscarded?: boolean;
}

interface Folder {
  id: string;
  tab: StandInTab;
  /** Every id that has had a row in the tab. */
  keys: string[];
}

/** People at the library and at the Sheet. Each value that they enter is unique, so it can be traced. */
export class People {
  readonly story: string[] = [];
  readonly values = new Map<CellValue, Value>();
  readonly folders: Folder[] = [];
  /** By `key column`: the library edits that no edit of the cell has followed. */
  readonly lastWords = new Map<string, CellValue | null>();
  private readonly lastTyped = new Map<string, CellValue>();
  private readonly trackKeys: string[] = [];
  private serial = 0;

  private constructor(
    private readonly home: Household,
    private readonly dice: Dice,
  ) {}

  static async moveIn(home: Household, dice: Dice): Promise<People> {
    const people = new People(home, dice);
    const made = [];
    for (const name of ['Rock', 'Jazz'].slice(dice.below(2))) {
      const folder = { id: await home.addFolder(name), keys: [] };
      for (let left = 2 + dice.below(5); left > 0; left--) await people.addTrack(folder);
      made.push({ name, folder });
    }
    await home.create();
    await home.sync();
    for (const { name, folder } of made) {
      people.folders.push({ ...folder, tab: home.sheet.tab(name) });
      home.sheet.tab(name).set([1, TRACK_HEADER.length + 1], [[OWN_COLUMN]]);
    }
    return people;
  }

  /** Just before a write, moving things is what does harm, so it is made likelier. */
  async act(isBeforeWrite: boolean): Promise<void> {
    const { dice } = this;
    const folder = dice.pick(this.folders);
    const { tab } = folder;
    const anyColumn = (): number => 1 + dice.below(TRACK_HEADER.length + 1);
    const anyRow = (): number => 1 + dice.below(tab.rows().length + 1);
    const headerRows = Math.max(1, findCell(tab, 'drive_id', 'title')?.[0] ?? 1);
    const sort = (): void => tab.sortRows(anyColumn(), { descending: dice.chance(0.5), headerRows });
    const moves: Record<string, () => unknown> = {
      sort,
      'sort again': sort,
      'sort once more': sort,
      'insert a row': () => tab.insertRows(anyRow()),
      'delete a row': () => this.deleteRow(folder),
      'move a column': () => tab.moveColumn(anyColumn(), anyColumn()),
      'rename the tab': () => tab.rename(`Tab ${++this.serial}`),
    };
    const edits: Record<string, () => unknown> = {
      'edit a track': () => this.editTrack(),
      'edit another track': () => this.editTrack(),
      'edit a third track': () => this.editTrack(),
      'edit a cell': () => this.editCell(folder, dice.pick(SYNCED_COLUMNS)),
      'edit another cell': () => this.editCell(folder, dice.pick(SYNCED_COLUMNS)),
      'write a note': () => this.editCell(folder, OWN_COLUMN),
      'add a file': () => this.addTrack(folder),
      'add a row': () => this.addRow(folder),
    };
    const [name, action] = dice.pick(Object.entries(dice.chance(isBeforeWrite ? 0.7 : 0.25) ? moves : edits));
    this.story.push(`${name} in ${tab.title}`);
    await action();
  }

  noteReading(ranges: readonly string[]): void {
    for (const { tab } of this.folders.filter((folder) => ranges.includes(quoteTab(folder.tab.title)))) {
      for (const cell of tab.rows().flat()) {
        const value = this.values.get(cell);
        if (value) value.wasRead = true;
      }
    }
  }

  private newValue(key: string, column: string): CellValue {
    const value =
      column === 'year'
        ? 1000 + ++this.serial
        : `${this.dice.pick([...'azm'])} ${key} ${column} ${++this.serial}`;
    this.values.set(value, { key, column });
    this.story.push(`  ${key} ${column}: ${value}`);
    return value;
  }

  private async addTrack({ id, keys }: Omit<Folder, 'tab'>): Promise<void> {
    const key = `file${++this.serial}`;
    await this.home.addTracks(id, { [key]: { title: String(this.newValue(key, 'title')) } });
    keys.push(key);
    this.trackKeys.push(key);
  }

  private async editTrack(): Promise<void> {
    const [key, column] = [this.dice.pick(this.trackKeys), this.dice.pick(SYNCED_COLUMNS)];
    const value = this.dice.chance(0.15) ? null : this.newValue(key, column);
    if (value === null) this.story.push(`  ${key} ${column} cleared`);
    // A clearing can bring the field back to its base, and a cell that was typed meanwhile is then the only change.
    const mayYield = value === null && (await this.hasUntakenCell(key, column));
    if (!(await this.home.edit(key, { [column]: value }))) return;
    if (mayYield) this.lastWords.delete(`${key} ${column}`);
    else this.lastWords.set(`${key} ${column}`, value);
  }

  private async hasUntakenCell(key: string, column: (typeof SYNCED_COLUMNS)[number]): Promise<boolean> {
    const typed = this.lastTyped.get(`${key} ${column}`);
    const track = (await this.home.tracks()).find(({ driveId }) => driveId === key);
    return Boolean(typed) && typed !== track?.[column];
  }

  private editCell({ tab, keys }: Folder, column: string): void {
    const key = this.dice.pick(keys);
    const cell = findCell(tab, key, column);
    if (!cell) return;
    this.discard((value) => value.key === key && value.column === column, [tab.value(cell)]);
    const isBlanking = this.dice.chance(0.15);
    if (!isBlanking) this.lastWords.delete(`${key} ${column}`);
    const typed = isBlanking ? '' : this.newValue(key, column);
    this.lastTyped.set(`${key} ${column}`, typed);
    tab.set(cell, [[typed]]);
  }

  private deleteRow({ tab, keys }: Folder): void {
    const key = this.dice.pick(keys);
    const [row] = findCell(tab, key, 'title') ?? [];
    if (row === undefined) return;
    this.story.push(`  ${key}`);
    this.discard((value) => value.key === key, tab.rows()[row - 1] ?? []);
    tab.deleteRows(row);
  }

  /** A row for a file that is there, trashed or unknown to Drive, or on another installation's disk. */
  private addRow({ id, tab, keys }: Folder): void {
    const [idCell, titleCell] = ['drive_id', 'title'].map((header) => findCell(tab, 'drive_id', header));
    if (!idCell || !titleCell) return;
    const kind = this.dice.pick(['present', 'trashed', 'unknown', 'local:']);
    const key = `${kind}${++this.serial}`;
    const { drive } = this.home.google;
    if (kind === 'present' || kind === 'trashed') drive.addFile(`${key}.mp3`, id, AUDIO, { id: key });
    if (kind === 'trashed') drive.trash(key);
    const row = tab.rows().length + 1;
    tab.set([row, idCell[1]], [[key]]);
    tab.set([row, titleCell[1]], [[this.newValue(key, 'title')]]);
    keys.push(key);
  }

  private discard(isMeant: (value: Value) => boolean, cells: readonly CellValue[]): void {
    for (const [cell, value] of this.values)
      if (isMeant(value) || cells.includes(cell)) value.wasDiscarded = true;
  }
}
