import { unique } from '../collections';
import { setField, type FieldValue, type Metadata } from '../tracks/metadata';
import { isEdited, valueOf, type TrackState } from '../tracks/track';
import { fitsInCell, MAX_CELL_LENGTH, readCell, type CellReading } from './cells';
import type { ReadOnlyColumn, SheetColumn, SheetField } from './columns';
import { cellAt, rowKeyOfTrack, syncedColumns } from './layout';
import type { CellValue, Header, KeyedRow, SheetRow } from './layout';
import { mergeCell, type MergeRules } from './merge-cell';
import { mergeReadOnlyCell, readOnlyValue, type Correction } from './read-only-cells';

/** What the last sync saw of one track's row. */
export interface RowBase {
  values: Partial<Metadata>;
  /** Whose row it is, where that does not derive from its key. */
  trackId?: string;
  /** How many rows the track had, when it had several. */
  copies?: number;
  /** What those rows said besides `values`. */
  others?: Partial<Record<SheetField, FieldValue[]>>;
  corrections?: Partial<Record<ReadOnlyColumn, Correction>>;
  /** People's own cells, by header. They are never merged, only put back after a slip. */
  own?: Record<string, CellValue>;
  /** A sync removed this row. If it is there again, someone wants it. */
  removed?: true;
}

/** One of a track's rows; usually the only one. */
export interface RowCopy extends KeyedRow {
  tabId: number;
  header: Header;
  /** The row's cells as a person sees them, if they were read. */
  shown?: SheetRow;
}

export interface CellEdit {
  tabId: number;
  key: string;
  field: SheetColumn;
  /** The write is dropped if the cell no longer holds this. */
  from: CellValue;
  to: CellValue;
}

export interface CellNote {
  copy: RowCopy;
  field: SheetField;
  message: string;
  isInvalid?: true;
}

export interface RowMerge {
  take: Partial<Metadata>;
  writes: CellEdit[];
  conflicts: { field: SheetField; sheetValue: FieldValue; libraryValue: FieldValue }[];
  base: RowBase;
  notes: CellNote[];
  /** Some cell was passed over because its displayed text is needed. */
  unseen: boolean;
}

interface Cell {
  copy: RowCopy;
  entered: CellValue;
  value: FieldValue;
  isFormula: boolean;
  clears: boolean;
}

/** The track as the Sheet sees it. Guesses are not written to the Sheet before its file has been read. */
export function withoutEarlyGuesses(track: TrackState): TrackState {
  return track.content ? track : { ...track, guesses: {} };
}

export function mergeRow(
  libraryTrack: TrackState,
  copies: readonly RowCopy[],
  last: RowBase | undefined,
  rules: MergeRules,
): RowMerge {
  const track = withoutEarlyGuesses(libraryTrack);
  const base: RowBase = { values: { ...last?.values }, ...(copies.length > 1 && { copies: copies.length }) };
  const merge: RowMerge = { take: {}, writes: [], conflicts: [], base, notes: [], unseen: false };
  const hasNewCopy = copies.length > (last?.copies ?? 1);

  for (const field of unique(copies.flatMap((copy) => [...copy.header.fields.keys()]))) {
    const [library, synced] = [valueOf(track, field), last?.values[field]];
    const cells = readCopies(copies, field, [synced, library], merge);
    if (cells.length === 0) continue;

    const values = unique(
      cells.filter(({ value, clears }) => value !== null || clears).map(({ value }) => value),
    );
    const seenBefore = hasNewCopy ? values : (last?.others?.[field] ?? []);
    const cell = values.length > 1 ? chooseAmong(values, synced, library, seenBefore) : (values[0] ?? null);
    if (values.length > 1)
      base.others = { ...base.others, [field]: values.filter((value) => value !== cell) };
    if (cell === undefined) continue;

    const [clears, edited] = [cell === null && values.includes(null), isEdited(track, field)];
    // Without a base, the mark also beats the tag that the first reading of the file will bring.
    if (clears && library === null && !edited && !track.content) {
      delete base.values[field];
      continue;
    }
    const outcome = mergeCell({ field, cell, clears, library, edited, base: synced }, rules);
    if (outcome === 'wait') continue;
    // A blank cell keeps its old base, so that retyping what it held is no change.
    if (outcome !== 'write') setField(base.values, field, cell);
    if (outcome === 'take') setField(merge.take, field, cell);
    if (outcome === 'conflict') merge.conflicts.push({ field, sheetValue: cell, libraryValue: library });
    if (outcome === 'write' || outcome === 'conflict') {
      const stale = cells.filter(({ value, isFormula }) => !isFormula && [cell, null].includes(value));
      planWrites(stale, field, library, merge);
    }
  }
  planReadOnlyWrites(track, copies, last, rules, merge);
  return merge;
}

function planReadOnlyWrites(
  track: TrackState,
  [copy, ...others]: readonly RowCopy[],
  last: RowBase | undefined,
  { mode, appUrl }: MergeRules,
  { base, writes }: RowMerge,
): void {
  if (last?.corrections) base.corrections = last.corrections;
  // Several rows for one track wait for a person to choose.
  if (!copy || others.length > 0 || mode === 'pull') return;
  for (const [field, column] of copy.header.readOnly) {
    const [from, earlier] = [cellAt(copy.cells, column), last?.corrections?.[field]];
    const { write, correction } = mergeReadOnlyCell(track, field, from, earlier, appUrl);
    if (correction !== earlier) base.corrections = { ...base.corrections, [field]: correction };
    if (write !== undefined) writes.push({ tabId: copy.tabId, key: copy.key, field, from, to: write });
  }
}

function readCopies(
  copies: readonly RowCopy[],
  field: SheetField,
  known: readonly (FieldValue | undefined)[],
  merge: Pick<RowMerge, 'notes' | 'unseen'>,
): Cell[] {
  const cells: Cell[] = [];
  for (const copy of copies) {
    const column = copy.header.fields.get(field);
    if (column === undefined) continue;
    const entered = cellAt(copy.cells, column);
    const shown = copy.shown && cellAt(copy.shown, column);
    const reading: CellReading = readCell(field, { entered, shown, key: copy.key, known });
    if (reading.kind === 'unseen') merge.unseen = true;
    else if (reading.kind === 'invalid')
      merge.notes.push({ copy, field, message: reading.reason, isInvalid: true });
    else {
      const isFormula = reading.kind === 'formula';
      if (isFormula) merge.notes.push({ copy, field, message: 'it holds a formula, whose result counts' });
      cells.push({ copy, entered, value: reading.value, isFormula, clears: reading.clears ?? false });
    }
  }
  return cells;
}

/** Among rows that disagree, only one fresh edit counts. The choice never depends on their order. */
function chooseAmong(
  values: readonly FieldValue[],
  base: FieldValue | undefined,
  library: FieldValue,
  seenBefore: readonly FieldValue[],
): FieldValue | undefined {
  const fresh = values.filter((value) => value !== base && value !== library && !seenBefore.includes(value));
  if (fresh.length === 1) return fresh[0];
  return values.find((value) => value === base) ?? values.find((value) => value === library);
}

function planWrites(cells: readonly Cell[], field: SheetField, value: FieldValue, merge: RowMerge): void {
  for (const { copy, entered } of cells) {
    const to = value ?? '';
    if (!fitsInCell(value)) {
      merge.notes.push({
        copy,
        field,
        message: `the library's ${field} is over ${MAX_CELL_LENGTH} characters`,
      });
    } else if (entered !== to)
      merge.writes.push({ tabId: copy.tabId, key: copy.key, field, from: entered, to });
  }
}

/** What the rows of a track that the library lacks say about it. The first value of each field counts. */
export function valuesOfCopies(copies: readonly RowCopy[]): { values: Partial<Metadata>; unseen: boolean } {
  const found = { notes: [], unseen: false };
  const values: Partial<Metadata> = {};
  for (const field of unique(copies.flatMap((copy) => [...copy.header.fields.keys()]))) {
    const first = readCopies(copies, field, [], found).find((cell) => cell.value !== null);
    if (first) setField(values, field, first.value);
  }
  return { values, unseen: found.unseen };
}

/** A track's new row, laid out for a tab. */
export function rowOfTrack(libraryTrack: TrackState, header: Header, appUrl: string | null): SheetRow {
  const track = withoutEarlyGuesses(libraryTrack);
  const row = Array<CellValue>(Math.max(...syncedColumns(header)) + 1).fill('');
  row[header.idColumn] = rowKeyOfTrack(track);
  for (const [field, column] of header.fields) {
    const value = valueOf(track, field);
    if (value !== null && fitsInCell(value)) row[column] = value;
  }
  for (const [name, column] of header.readOnly) row[column] = readOnlyValue(track, name, appUrl);
  return row;
}
