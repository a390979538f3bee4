import { cellAt, groupBy, idOf, rowOfTrack, trackHeader } from '@ledgerline/domain';
import type { CellEdit, CellValue, HeldCell, RowCopy, SheetField, TrackState } from '@ledgerline/domain';
import type { HoldState, InvalidCell } from './hold-state';
import type { Workbook } from './workbook';

/** What the holds mean for the merge of one reading. */
export class HeldCells {
  private readonly heldFields = new Map<string, Set<SheetField>>();
  private readonly acceptedKeys = new Set<string>();
  private readonly frozenKeys = new Set<string>();
  private readonly frozenTabs = new Set<number>();
  private readonly unwanted: Map<string, { key: string; field?: SheetField; after: CellValue }[]>;

  constructor(
    readonly state: HoldState,
    { tabs }: Workbook,
    resets: readonly InvalidCell[],
  ) {
    for (const { kind, tabId, verdict, cells } of state.holds) {
      if (verdict === 'accept') for (const { key } of cells) this.acceptedKeys.add(key);
      else if (kind === 'header') this.frozenTabs.add(tabId);
      else {
        const idColumn = trackHeader(tabs.get(tabId)?.grid ?? [])?.idColumn;
        for (const cell of cells) this.hold(cell, idColumn);
      }
    }
    const rejected = state.holds.flatMap(({ verdict, cells }) => (verdict === 'reject' ? cells : []));
    const reset = resets.map(({ key, field, value }) => ({ key, field, after: value }));
    this.unwanted = groupBy([...rejected, ...reset], ({ key }) => key);
  }

  /** Its id or its tab's header is held, so the row is neither merged, nor added, nor removed. */
  isFrozen(key: string, tabIds: readonly number[]): boolean {
    return this.frozenKeys.has(key) || tabIds.some((id) => this.frozenTabs.has(id));
  }

  isHeld(key: string): boolean {
    return this.heldFields.has(key);
  }

  isAccepted(key: string): boolean {
    return this.acceptedKeys.has(key);
  }

  /** The row as if its held cells had no columns, so that they are neither taken nor written. */
  withoutHeld(copy: RowCopy): RowCopy {
    const held = this.heldFields.get(copy.key);
    if (!held) return copy;
    const fields = new Map([...copy.header.fields].filter(([field]) => !held.has(field)));
    return { ...copy, header: { ...copy.header, fields, readOnly: new Map() } };
  }

  /** The writes that put the library's values over a row's rejected cells, and the invalid ones that are reset. */
  putBack({ key, tabId, header, cells }: RowCopy, track: TrackState): CellEdit[] {
    return (this.unwanted.get(key) ?? []).flatMap(({ field, after: from }) => {
      const column = field && header.fields.get(field);
      if (!field || column === undefined || cellAt(cells, column) !== from) return [];
      const to = cellAt(rowOfTrack(track, header, null), column);
      return to === from ? [] : [{ tabId, key, field, from, to }];
    });
  }

  private hold({ key, field, column, after }: HeldCell, idColumn: number | undefined): void {
    if (!field && column === idColumn) this.frozenKeys.add(key).add(idOf([after], 0));
    const fields = this.heldFields.get(key) ?? new Set();
    this.heldFields.set(key, field ? fields.add(field) : fields);
  }
}
