import {
  cellAt,
  fieldsOf,
  findHeader,
  groupBy,
  idOf,
  landedInPlace,
  mergeRow,
  placeOfColumn,
  sameCells,
  sameData,
  syncedColumns,
} from '@ledgerline/domain';
import type { CellWrite, Grid, Header, SlimWrite, Tab, TabLayout } from '@ledgerline/domain';
import { loadBaseValues, type Database } from '@ledgerline/store';
import type { PendingEdit } from './pending-edits';
import { sendWrites } from './send-writes';
import { settleWrites } from './settle-writes';
import type { TabInfo, TabPart } from './spreadsheet';
import type { SyncContext } from './sync-context';
import { WriteGuard } from './write-guard';

/** A smaller tab is read whole in fewer requests. */
const FEWEST_ROWS = 200;
/** Each stretch of rows lengthens the request's address. */
const MOST_STRETCHES = 150;

interface QuickTab {
  info: TabInfo;
  layout: TabLayout;
  header: Header;
  edits: PendingEdit[];
  /** The columns that are read from top to bottom. */
  columns: number[];
}

interface Survey extends QuickTab {
  rowOf: Map<string, number>;
  /** The rows to read whole. All rows from `height` on are, too. */
  wholeRows: number[];
  height: number;
  departures: SlimWrite['departures'];
}

/**
 * Writes a few library edits without reading their tabs whole. It takes nothing from the Sheet, and gives up,
 * having changed nothing, unless each row that it writes is just as the last sync left it.
 */
export class QuickWrite {
  private sent: { info: TabInfo; write: SlimWrite }[] = [];

  private constructor(
    private readonly context: SyncContext,
    private readonly edits: readonly PendingEdit[],
    private readonly layouts: Readonly<Record<number, TabLayout>>,
  ) {}

  /** Null where it would save nothing. */
  static of(
    context: SyncContext,
    edits: readonly PendingEdit[],
    layouts: Readonly<Record<number, TabLayout>>,
  ): QuickWrite | null {
    const rowCount = Object.values(layouts).reduce((sum, layout) => sum + layout.rowCount, 0);
    return edits.length > 0 && rowCount >= FEWEST_ROWS ? new QuickWrite(context, edits, layouts) : null;
  }

  /** False if the edits need a full reading. */
  async send(infos: readonly TabInfo[]): Promise<boolean> {
    const { context } = this;
    const { store, spreadsheet, report } = context;
    const tabs = all(
      [...groupBy(this.edits, ({ tabId }) => tabId)].map(([id, edits]) => this.tab(infos, id, edits)),
    );
    if (!tabs) return false;
    const columns = await spreadsheet.readParts(tabs.map(({ info, columns }) => ({ info, columns })));
    const surveys = all(await Promise.all(tabs.map((tab, at) => survey(store, tab, columns[at] ?? []))));
    if (!surveys) return false;

    const rows = await spreadsheet.readParts(
      surveys.map(({ info, wholeRows, height }): TabPart => ({ info, rows: wholeRows, andFromRow: height })),
    );
    const sent = all(surveys.map((tab, at) => this.plan(tab, rows[at] ?? [])));
    if (!sent) return false;
    this.sent = sent;
    for (const { key } of this.edits) report.rowsUpdated.add(key);
    await sendWrites(
      context,
      sent.map(({ write }) => write),
      (id) => infos.find((info) => info.id === id)?.title ?? '',
      [],
      new WriteGuard(context, null),
    );
    return true;
  }

  /** Reads the written rows back. False if something has moved, which only a full reading can sort out. */
  async confirm(): Promise<boolean> {
    const { context, sent } = this;
    const grids = await context.spreadsheet.readParts(
      sent.map(({ info, write }) => ({
        info,
        rows: [write.headerRow, ...write.cells.map(({ row }) => row)],
      })),
    );
    if (!sent.every(({ write }, at) => landedInPlace(write, grids[at] ?? []))) return false;
    const tabs = sent.map(({ info: { id, title } }, at): [number, Tab] => [
      id,
      { id, title, grid: grids[at] ?? [] },
    ]);
    await settleWrites(
      context,
      sent.map(({ write }) => write),
      new Map(tabs),
      true,
    );
    return true;
  }

  /** It reads what a misplaced write could hit and no base could restore, which includes the written columns. */
  private tab(infos: readonly TabInfo[], id: number, edits: PendingEdit[]): QuickTab | null {
    const [info, layout] = [infos.find((one) => one.id === id), this.layouts[id]];
    const found = layout && findHeader([layout.header]);
    if (!info || !found || info.columnCount < layout.header.length) return null;
    const written = edits.flatMap(({ fields }) => fields.map((field) => found.fields.get(field)));
    const [synced, wanted] = [
      syncedColumns(found),
      new Set([found.idColumn, ...written, ...layout.irregular]),
    ];
    const columns = [...Array(info.columnCount).keys()].filter((at) => wanted.has(at) || !synced.has(at));
    return { info, layout, header: { ...found, row: layout.headerRow }, edits, columns };
  }

  private plan(tab: Survey, grid: Grid): { info: TabInfo; write: SlimWrite } | null {
    const { info, layout, header, rowOf, wholeRows, height, departures } = tab;
    if (!sameCells(grid[header.row] ?? [], layout.header)) return null;
    const cells: CellWrite[] = [];
    for (const { key, track, base, fields } of tab.edits) {
      const index = rowOf.get(key) ?? -1;
      if (idOf(grid[index], header.idColumn) !== key) return null;
      const copy = { tabId: info.id, header, index, key, cells: grid[index] ?? [], mayBeNote: false };
      const merge = mergeRow(track, [copy], base, this.context.rules);
      const isAsSynced =
        !merge.unseen &&
        fieldsOf(merge.take).length + merge.conflicts.length + merge.notes.length === 0 &&
        sameData(merge.base.values, base.values) &&
        sameData(merge.writes.map(({ field }) => field).sort(), fields.toSorted()) &&
        fields.every((field) => cellAt(copy.cells, header.fields.get(field)) === (base.values[field] ?? ''));
      if (!isAsSynced) return null;
      for (const { field, to } of merge.writes)
        cells.push({ row: index, column: placeOfColumn(header, field) ?? 0, value: to });
    }
    const below = [...grid.keys()].slice(height);
    const rows = [...wholeRows, ...below].map((index): SlimWrite['rows'][number] => [
      index,
      grid[index] ?? [],
    ]);
    return { info, write: { tabId: info.id, headerRow: header.row, cells, rows, departures } };
  }
}

/** Finds the rows in a reading of some columns, and what in those columns the bases do not give. */
async function survey(db: Database, tab: QuickTab, grid: Grid): Promise<Survey | null> {
  const { layout, header, columns, edits } = tab;
  if (columns.some((at) => cellAt(grid[header.row], at) !== cellAt(layout.header, at))) return null;
  const fields = [...header.fields].filter(([, column]) => columns.includes(column));
  const own = columns.filter((column) => !syncedColumns(header).has(column));
  const compared = [...fields.map(([, column]) => column), ...own];
  const bases = await loadBaseValues(
    db,
    fields.map(([field]) => field),
  );
  const written = new Set(edits.map(({ key }) => key));

  const rowOf = new Map<string, number>();
  const isCovered = new Uint8Array(grid.length);
  const departures: SlimWrite['departures'] = [];
  for (let index = 0; index < grid.length; index++) {
    const key = idOf(grid[index], header.idColumn);
    const [base, twin] = [bases.get(key), rowOf.get(key)];
    if (!base) continue;
    rowOf.set(key, index);
    if (twin !== undefined) {
      if (written.has(key)) return null;
      isCovered[twin] = 0;
    } else if (!written.has(key)) {
      isCovered[index] = 1;
      compared.forEach((column, at) => {
        const cell = cellAt(grid[index], column);
        if (cell !== (base[at] ?? '')) departures.push([key, column, cell]);
      });
    }
  }
  if (edits.some(({ key }) => !rowOf.has(key))) return null;
  const wholeRows = [...grid.keys()].filter((index) => !isCovered[index]);
  const stretches = wholeRows.filter((index) => index === 0 || isCovered[index - 1]).length;
  return stretches > MOST_STRETCHES ? null : { ...tab, rowOf, wholeRows, height: grid.length, departures };
}

function all<Item>(items: readonly (Item | null)[]): Item[] | null {
  const present = items.filter((item) => item !== null);
  return present.length === items.length ? present : null;
}
