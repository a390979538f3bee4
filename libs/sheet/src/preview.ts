import {
  cellAt,
  cellName,
  findHeader,
  headerOf,
  ID_HEADER,
  idOf,
  placeOfColumn,
  SHEET_FIELDS,
  valueOf,
} from '@ledgerline/domain';
import type {
  FieldValue,
  RowCopy,
  RowMerge,
  SheetColumn,
  SheetRow,
  TabWrite,
  TrackState,
} from '@ledgerline/domain';

/** The rows of one reading. */
interface SheetRows {
  byKey: ReadonlyMap<string, RowCopy[]>;
  titleOf(copy: RowCopy): string;
}

/** In the order in which they are listed: what changes or discards most comes first. */
export const PLANNED_ACTIONS = ['conflict', 'take', 'remove-row', 'write', 'add-track', 'add-row'] as const;

export interface PlannedChange {
  /** `take` changes the library. `write` changes the cell, and so does `conflict`, which keeps what it held. */
  action: (typeof PLANNED_ACTIONS)[number];
  /** Null for a tab that is still to be made. */
  tab: string | null;
  cell: string | null;
  /** The row's id. */
  key: string;
  title: string | null;
  /** Null for a whole row. */
  column: string | null;
  from: FieldValue;
  to: FieldValue;
}

const MOST_LISTED = 500;
const WHOLE_ROW = { column: null, from: null, to: null };

/** What a dry run would change, cell by cell. */
export class Preview {
  private readonly kept = new Map(PLANNED_ACTIONS.map((action) => [action, [] as PlannedChange[]]));
  private count = 0;

  addMerge(rows: SheetRows, key: string, track: TrackState, { take, writes, conflicts }: RowMerge): void {
    const copies = rows.byKey.get(key) ?? [];
    const place = (column: SheetColumn, among: RowCopy[]): Omit<PlannedChange, 'action' | 'from' | 'to'> => {
      const copy = among.find(({ header }) => placeOfColumn(header, column) !== undefined);
      return {
        tab: copy ? rows.titleOf(copy) : null,
        cell: copy ? cellName(copy.index, placeOfColumn(copy.header, column) ?? 0) : null,
        key,
        title: valueOf(track, 'title'),
        column: headerOf(column),
      };
    };
    for (const field of SHEET_FIELDS) {
      const [from, to] = [valueOf(track, field), take[field]];
      if (to === undefined) continue;
      const changed = copies.filter(
        ({ cells, header }) => cellAt(cells, header.fields.get(field)) !== (from ?? ''),
      );
      this.add({ action: 'take', ...place(field, changed), from, to });
    }
    for (const { tabId, field, from, to } of writes) {
      const action = conflicts.some((conflict) => conflict.field === field) ? 'conflict' : 'write';
      const inTab = copies.filter((copy) => copy.tabId === tabId);
      this.add({ action, ...place(field, inTab), from: orNull(from), to: orNull(to) });
    }
  }

  /** The rows that a write adds, removes or gives another id. Its other cells come from the merge. */
  addRows(tab: string, { before, cells, appended, deleted }: TabWrite): void {
    const header = findHeader(before);
    if (!header) return;
    const about = (row: SheetRow | undefined, at?: number): Omit<PlannedChange, 'action'> => ({
      tab,
      cell: at === undefined ? null : cellName(at, header.idColumn),
      key: idOf(row, header.idColumn),
      title: String(cellAt(row, header.fields.get('title'))) || null,
      ...WHOLE_ROW,
    });
    for (const { row, value } of cells.filter(({ column }) => column === header.idColumn)) {
      const change = about(before[row], row);
      this.add({ action: 'write', ...change, column: ID_HEADER, from: change.key, to: value });
    }
    for (const row of deleted) this.add({ action: 'remove-row', ...about(before[row], row) });
    for (const row of appended) this.add({ action: 'add-row', ...about(row) });
  }

  addRowOfNewTab(key: string): void {
    this.add({ action: 'add-row', tab: null, cell: null, key, title: null, ...WHOLE_ROW });
  }

  addTrack(rows: SheetRows, key: string): void {
    const [copy] = rows.byKey.get(key) ?? [];
    if (!copy) return;
    const { index, header, cells } = copy;
    const title = String(cellAt(cells, header.fields.get('title'))) || null;
    const cell = cellName(index, header.idColumn);
    this.add({ action: 'add-track', tab: rows.titleOf(copy), cell, key, title, ...WHOLE_ROW });
  }

  result(): { changes: PlannedChange[]; unlistedChanges: number } {
    const changes = [...this.kept.values()].flat().slice(0, MOST_LISTED);
    return { changes, unlistedChanges: this.count - changes.length };
  }

  private add(change: PlannedChange): void {
    const kept = this.kept.get(change.action) ?? [];
    if (kept.length < MOST_LISTED) kept.push(change);
    this.count++;
  }
}

function orNull(cell: FieldValue): FieldValue {
  return cell === '' ? null : cell;
}
