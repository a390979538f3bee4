import {
  groupBy,
  isEmptyTab,
  keyedRows,
  ownColumns,
  rowKeyOf,
  trackHeader,
  unique,
} from '@ledgerline/domain';
import type { Header, RowCopy, Tab } from '@ledgerline/domain';
import { presentTrackIds } from '@ledgerline/store';
import type { SyncContext } from './sync-context';
import type { Workbook } from './workbook';

export interface TrackTab extends Tab {
  header: Header;
  rowCount: number;
  ownColumns: ReadonlyMap<string, number>;
}

/** The rows of all track tabs. A row counts wherever it is, so one that was moved to another tab stays there. */
export class SheetRows {
  readonly byKey: ReadonlyMap<string, RowCopy[]>;
  private readonly tabs = new Map<number, TrackTab>();
  private readonly displayed = new Set<number>();

  constructor(
    private readonly context: SyncContext,
    { sources, tabOf }: Workbook,
  ) {
    const copies = unique(sources.flatMap((source) => tabOf.get(source.id) ?? [])).flatMap((tab) =>
      this.take(tab),
    );
    this.byKey = groupBy(copies, (copy) => copy.key);
  }

  /** Undefined for a tab that is empty or cannot be understood. */
  tab(id: number | undefined): TrackTab | undefined {
    return this.tabs.get(id ?? -1);
  }

  titleOf(copy: RowCopy): string {
    return this.tabs.get(copy.tabId)?.title ?? '';
  }

  /** The present tracks of a source that have no row. */
  async tracksWithout(sourceId: string): Promise<{ id: string; key: string }[]> {
    return (await presentTrackIds(this.context.store, sourceId))
      .map(({ id, driveId, imageId }) => ({
        id,
        key: rowKeyOf(id, driveId, imageId !== null && imageId !== id),
      }))
      .filter(({ key }) => !this.byKey.has(key));
  }

  /** Reads what the cells display. It costs a request, and only formulas and typed numbers need it. */
  async loadDisplayed(copies: readonly RowCopy[]): Promise<void> {
    const wanted = unique(copies.map((copy) => copy.tabId)).filter((id) => !this.displayed.has(id));
    const shownTabs = await this.context.spreadsheet.readDisplayed(
      wanted.flatMap((id) => this.tabs.get(id) ?? []),
    );
    for (const { id, grid } of shownTabs) {
      this.displayed.add(id);
      const header = trackHeader(grid);
      if (!header || !sameColumns(header, this.tabs.get(id)?.header)) continue;
      // Matched by key, as the tab may have been sorted between the two readings.
      for (const [key, shownRows] of groupBy(keyedRows(grid, header), (row) => row.key)) {
        const inTab = this.byKey.get(key)?.filter((copy) => copy.tabId === id) ?? [];
        if (inTab.length === shownRows.length)
          inTab.forEach((copy, at) => (copy.shown = shownRows[at]?.cells));
      }
    }
  }

  private take(tab: Tab): RowCopy[] {
    const header = trackHeader(tab.grid);
    if (!header) {
      const text = 'it was passed over, as no row has the headers drive_id and title. Put them back.';
      if (!isEmptyTab(tab)) this.context.report.problem('tab', tab.title, null, text);
      return [];
    }
    const rows = keyedRows(tab.grid, header);
    this.tabs.set(tab.id, {
      ...tab,
      header,
      rowCount: rows.length,
      ownColumns: ownColumns(tab.grid, header),
    });
    return rows.map((row) => ({ ...row, tabId: tab.id, header }));
  }
}

function sameColumns(left: Header, right: Header | undefined): boolean {
  return (
    right !== undefined && [...right.fields].every(([field, column]) => left.fields.get(field) === column)
  );
}
