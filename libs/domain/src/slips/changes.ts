import { readCell } from '../sheet/cells';
import { headerName, type SheetField } from '../sheet/columns';
import { cellAt, looksLikeFormula, syncedColumns } from '../sheet/layout';
import type { CellValue, Grid, Header, KeyedRow } from '../sheet/layout';
import type { RowBase } from '../sheet/merge-row';
import type { FieldValue } from '../tracks/metadata';

/** A cell that differs from its base. Rows and columns count from 0. */
export interface CellChange {
  key: string;
  row: number;
  column: number;
  /** Absent in people's own columns. */
  field?: SheetField;
  before: FieldValue;
  /** What the cell means; if it is invalid, its text. */
  after: FieldValue;
  isInvalid?: true;
  /** The null is the mark that clears the field, and not a blank. */
  clears?: true;
  /** The library took it a moment ago, so it may be the first part of a slip. */
  isTaken?: true;
  /** The field had this value at some earlier time, and who replaced it: the Sheet of late, or another. */
  returnsFrom?: 'recent-sheet-edit' | 'other-edit';
}

/** One tab as it was read, and how that differs from the last sync. */
export interface TabReading {
  grid: Grid;
  header: Header;
  changes: readonly CellChange[];
}

/** People's own columns, by the names under which a base keeps their cells. */
export function ownColumns(grid: Grid, header: Header): Map<string, number> {
  const synced = syncedColumns(header);
  const named = (grid[header.row] ?? []).map((cell, column) => [headerName(cell), column] as const);
  return new Map(named.filter(([name, column]) => name !== '' && !synced.has(column)));
}

/** What a base keeps of people's own columns, so that a slip that moves them can be put back. */
export function ownCellsOf(
  { cells }: KeyedRow,
  columns: ReadonlyMap<string, number> = new Map(),
): RowBase['own'] {
  const filled = [...columns]
    .map(([name, column]) => [name, cellAt(cells, column)] as const)
    .filter(([, cell]) => cell !== '' && !looksLikeFormula(cell));
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}

/** Formulas are left out, as their results follow whatever cells they name. */
export function changesOfRow(
  { key, index: row, cells }: KeyedRow,
  header: Header,
  own: ReadonlyMap<string, number>,
  base: RowBase,
): CellChange[] {
  const changes: CellChange[] = [];
  for (const [field, column] of header.fields) {
    const [before, entered] = [base.values[field], cellAt(cells, column)];
    if (before === undefined || entered === (before ?? '') || looksLikeFormula(entered)) continue;
    const reading = readCell(field, { entered, shown: entered, key, known: [before] });
    const after = 'value' in reading ? reading.value : entered;
    if (after === before || base.others?.[field]?.includes(after)) continue;
    changes.push({
      key,
      row,
      column,
      field,
      before,
      after,
      ...('value' in reading ? reading.clears && { clears: true } : { isInvalid: true }),
    });
  }
  for (const [name, column] of own) {
    const before = base.own && Object.hasOwn(base.own, name) ? (base.own[name] ?? '') : '';
    const entered = cellAt(cells, column);
    if (entered !== before && !looksLikeFormula(entered))
      changes.push({ key, row, column, before: orNull(before), after: orNull(entered) });
  }
  return changes;
}

function orNull(cell: CellValue): FieldValue {
  return cell === '' ? null : cell;
}

/** Values are compared without their case, so a change of case is never part of a pattern. */
export function plainText(value: FieldValue): string {
  return String(value ?? '')
    .trim()
    .toLowerCase();
}
