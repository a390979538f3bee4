import { groupBy } from '../collections';
import { setField, type Metadata } from '../tracks/metadata';
import { cellNow, lineUp, type Aftermath } from './aftermath';
import type { SheetField } from './columns';
import { findStrays } from './damage';
import { cellAt, findHeader, idOf, isBlankRow, type CellValue, type Grid } from './layout';
import type { LateWrite } from './late-writes';
import { planRepair } from './repair';
import type { TabWrite } from './tab-write';

/** What became of a write. */
export interface WriteOutcome {
  /** By key, the values that reached their cells, and so are the new bases. */
  landed: Map<string, Partial<Metadata>>;
  appendedKeys: string[];
  /** The keys whose rows were to be deleted, and are gone. */
  deletedKeys: string[];
  /** The write that puts right what it damaged. */
  repair: TabWrite | null;
  /** Values that the repair overwrites although a person may have typed them. */
  doubts: { key: string; field: SheetField; value: CellValue }[];
  /** What has left no trace in the tab. */
  outstanding: Pick<LateWrite, 'cells' | 'appendedKeys'>;
}

/**
 * Compares a tab with what was written to it. `wasAccepted` says that Sheets confirmed the write.
 * Null when the tab cannot be understood at present.
 */
export function settleWrite(write: TabWrite, after: Grid, wasAccepted: boolean): WriteOutcome | null {
  const aftermath = lineUp(write, after);
  if (!aftermath) {
    const nothing = { landed: new Map(), appendedKeys: [], deletedKeys: [], repair: null, doubts: [] };
    return after.every(isBlankRow) ? { ...nothing, outstanding: { cells: [], appendedKeys: [] } } : null;
  }
  const { header, expected, rowNow, rowWas, columnWas, columnNow } = aftermath;
  const strays = findStrays(aftermath);
  const repair = planRepair(aftermath, strays, wasAccepted);
  if (!findHeader(repair ? [...repair.before, ...repair.appended] : after)) return null;

  const keyOf = (row: number | undefined): string => idOf(expected[row ?? -1], header.idColumn);
  const keysNow = new Set(after.map((row) => idOf(row, columnNow.get(header.idColumn))));
  const fieldAt = new Map([...header.fields].map(([field, column]) => [column, field]));

  const landed = new Map<string, Partial<Metadata>>();
  const land = (key: string, column: number, value: CellValue): void => {
    const [field, values] = [fieldAt.get(column), landed.get(key) ?? {}];
    if (field) setField(values, field, value === '' ? null : value);
    landed.set(key, values);
  };
  const appendedKeys: string[] = [];
  if (!write.isRepair) {
    const isTrusted = wasAccepted && strays.length === 0;
    for (const cells of groupBy(write.cells, ({ row, column }) => `${keyOf(row)} ${column}`).values()) {
      const [first] = cells;
      if (first && cells.every((cell) => hasLanded(aftermath, cell, isTrusted))) {
        land(keyOf(first.row), first.column, first.value);
      }
    }
    for (let row = write.before.length; row < expected.length; row++) {
      if (!rowNow.has(row)) continue;
      appendedKeys.push(keyOf(row));
      for (const column of header.fields.values()) land(keyOf(row), column, cellAt(expected[row], column));
    }
  }

  const strayValues = new Set(strays.map(({ replaces }) => replaces));
  return {
    landed,
    appendedKeys,
    deletedKeys: (write.isRepair ? [] : write.deleted).map(keyOf).filter((key) => !keysNow.has(key)),
    repair,
    doubts: strays.flatMap(({ row, column, replaces, isCertain }) => {
      const field = fieldAt.get(columnWas[column] ?? -1);
      return field && !isCertain && replaces !== ''
        ? [{ key: keyOf(rowWas[row]), field, value: replaces }]
        : [];
    }),
    outstanding: {
      cells: write.cells.flatMap(({ row, column, value }) =>
        value === '' || strayValues.has(value) || cellNow(aftermath, row, column) === value
          ? []
          : { row, column, value, key: keyOf(row) },
      ),
      appendedKeys: write.appended
        .map((row) => idOf(row, header.idColumn))
        .filter((key) => key !== '' && !keysNow.has(key)),
    },
  };
}

function hasLanded(
  aftermath: Aftermath,
  { row, column, value }: TabWrite['cells'][number],
  isTrusted: boolean,
): boolean {
  const now = cellNow(aftermath, row, column);
  if (now === value) return true;
  // A confirmed write to a cell that has not moved did land, and a person has typed over it since.
  const stayed = aftermath.rowNow.get(row) === row && aftermath.columnNow.get(column) === column;
  return isTrusted && stayed && now !== cellAt(aftermath.expected[row], column);
}
