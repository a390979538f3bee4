import { TITLE_TOO_LONG, titleTaken } from '../server/fault-catalogue';
import { InvalidArgument } from './cells';
import { Grid } from './grid';

export interface TabProperties {
  sheetId?: number;
  title?: string;
  index?: number;
  gridProperties?: {
    rowCount?: number;
    columnCount?: number;
    frozenRowCount?: number;
    frozenColumnCount?: number;
  };
}

/** What users report of the real Sheets, or what nobody has ruled out. All are off at first. */
export interface SheetsQuirks {
  /** A write to a row that a filter hides is dropped without an error. */
  skipsHiddenRows?: boolean;
  /** Rows are appended under the last one that a filter shows, over any hidden ones. */
  appendsOverHiddenRows?: boolean;
  /** A format for whole columns does not reach rows that are added later. */
  formatsOnlyExistingRows?: boolean;
}

const MAX_CELLS = 10_000_000;
const MAX_TITLE_LENGTH = 100;

/** One spreadsheet's tabs, and the rules that span them. */
export class Book {
  grids: readonly Grid[] = [];
  private tabsMade = 0;

  /** `onEdit` hears of each change that was applied. */
  constructor(
    private readonly onEdit: () => void,
    readonly quirks: SheetsQuirks,
  ) {}

  /** Applies all of `change` or, if it throws, none. */
  edit<T>(change: () => T): T {
    const { grids } = this;
    const restores = grids.map((grid) => grid.snapshot());
    try {
      const result = change();
      if (this.grids.reduce((cells, grid) => cells + grid.rowCount * grid.columnCount, 0) > MAX_CELLS) {
        throw new InvalidArgument(
          `This action would increase the number of cells above the limit of ${MAX_CELLS} cells.`,
        );
      }
      this.onEdit();
      return result;
    } catch (error) {
      this.grids = grids;
      for (const restore of restores) restore();
      throw error;
    }
  }

  byId(sheetId = 0): Grid {
    const grid = this.grids.find((other) => other.sheetId === sheetId);
    if (!grid) throw new InvalidArgument(`No grid with id: ${sheetId}`);
    return grid;
  }

  byTitle(title: string): Grid | undefined {
    return this.grids.find((grid) => grid.title.toLowerCase() === title.toLowerCase());
  }

  add(properties: TabProperties): Grid {
    const sheetId = properties.sheetId ?? (this.tabsMade * 987_654_323) % 2 ** 31;
    if (this.grids.some((grid) => grid.sheetId === sheetId)) {
      throw new InvalidArgument(`A sheet with the id ${sheetId} already exists.`);
    }
    const grid = new Grid(sheetId, '');
    this.grids = [...this.grids, grid];
    this.tabsMade++;
    this.update(grid, {
      title: properties.title ?? `Sheet${this.tabsMade}`,
      index: properties.index,
      gridProperties: { rowCount: 1000, columnCount: 26, ...properties.gridProperties },
    });
    return grid;
  }

  update(grid: Grid, { title = '', index, gridProperties = {} }: TabProperties): void {
    const { rowCount = 0, columnCount = 0, frozenRowCount = 0, frozenColumnCount = 0 } = gridProperties;
    if (rowCount < 1 || columnCount < 1) throw new InvalidArgument('A sheet needs a row and a column.');
    if (frozenRowCount >= rowCount)
      throw new InvalidArgument("You can't freeze all visible rows on the sheet.");
    this.rename(grid, title);
    grid.resize('ROWS', rowCount);
    grid.resize('COLUMNS', columnCount);
    Object.assign(grid, { frozenRowCount, frozenColumnCount });
    if (index !== undefined)
      this.grids = this.grids.filter((other) => other !== grid).toSpliced(index, 0, grid);
  }

  rename(grid: Grid, title: string): void {
    if (title === '') throw new InvalidArgument('The sheet name cannot be empty.');
    if (title.length > MAX_TITLE_LENGTH) throw new InvalidArgument(TITLE_TOO_LONG);
    if ((this.byTitle(title) ?? grid) !== grid) throw new InvalidArgument(titleTaken(title));
    grid.title = title;
  }

  remove(grid: Grid): void {
    if (this.grids.length === 1) throw new InvalidArgument("You can't remove all the sheets in a document.");
    this.grids = this.grids.filter((other) => other !== grid);
  }

  /** As Sheets gives them: without the fields that are zero. */
  propertiesOf(grid: Grid): TabProperties & { sheetType: 'GRID' } {
    const { rowCount, columnCount } = grid;
    return {
      sheetId: grid.sheetId || undefined,
      title: grid.title,
      index: this.grids.indexOf(grid) || undefined,
      sheetType: 'GRID',
      gridProperties: {
        rowCount,
        columnCount,
        frozenRowCount: grid.frozenRowCount || undefined,
        frozenColumnCount: grid.frozenColumnCount || undefined,
      },
    };
  }
}
