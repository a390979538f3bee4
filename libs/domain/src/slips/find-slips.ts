import { groupBy, unique } from '../collections';
import { keyedRows } from '../sheet/layout';
import type { CellChange, TabReading } from './changes';
import { Column, isIdentifying } from './column';
import { isNumbering } from './deliberate';
import {
  borrowingRows,
  FEWEST_CELLS,
  misplacedRows,
  overfilledRows,
  permutedRows,
  revertedRows,
  shiftedRows,
} from './patterns';
import { sidewaysChanges } from './sideways';

export const SLIP_KINDS = ['permuted', 'shifted', 'filled', 'reverted', 'ids', 'header'] as const;
export type SlipKind = (typeof SLIP_KINDS)[number];

export interface Slip {
  kind: SlipKind;
  /** The changes that show the pattern. */
  evidence: CellChange[];
  /** Those, and the ones that moved along with them. */
  changes: CellChange[];
}

export interface Judgement {
  slips: Slip[];
  /** Changes that prove nothing yet, and which the next reading may show to be the start of a slip. */
  doubtful: CellChange[];
}

/** What one column shows. */
interface Finding {
  kind: SlipKind;
  column: Column;
  rows: number[];
  /** How far down the values moved, if all moved alike. */
  offset?: number;
}

/** Judges one reading of each tab. A restored version reaches all tabs, so returns to earlier values count together. */
export function findSlips(readings: readonly TabReading[]): Judgement[] {
  const tabs = readings.map((reading) => {
    const hasNews = reading.changes.some(({ field, isTaken }) => field && !isTaken);
    const columns = hasNews ? columnsOf(reading) : [];
    const slips = hasNews ? movedValues(reading, columns) : [];
    const explained = new Set(slips.flatMap((slip) => slip.changes));
    const returns = columns
      .flatMap((column) => revertedRows(column).flatMap((row) => column.changeAt(row) ?? []))
      .filter((change) => !explained.has(change));
    return { reading, columns, slips, returns };
  });
  const revertedTracks = new Set(tabs.flatMap(({ returns }) => returns.map(({ key }) => key)));
  return tabs.map(({ reading, columns, slips, returns }) => {
    if (revertedTracks.size >= FEWEST_CELLS) {
      const explained = new Set(slips.flatMap((slip) => slip.changes));
      const changes = reading.changes.filter((change) => change.returnsFrom && !explained.has(change));
      if (changes.length > 0) slips.push({ kind: 'reverted', evidence: returns, changes });
    }
    const held = new Set(slips.flatMap((slip) => slip.changes));
    return { slips, doubtful: doubtfulChanges(reading, columns).filter((change) => !held.has(change)) };
  });
}

function columnsOf(reading: TabReading): Column[] {
  const byColumn = groupBy(reading.changes, (change) => change.column);
  const fields = new Map([...reading.header.fields].map(([field, index]) => [index, field]));
  return unique([...fields.keys(), ...byColumn.keys()]).map((index) => {
    const changes = byColumn.get(index) ?? [];
    const fresh = changes.filter((change) => !change.isTaken);
    // Among values that many rows share, an earlier edit would fit any pattern.
    const countsTaken = isIdentifying(fields.get(index)) || fresh.length < FEWEST_CELLS;
    return new Column(reading, index, fields.get(index), countsTaken ? changes : fresh);
  });
}

function movedValues(reading: TabReading, columns: readonly Column[]): Slip[] {
  const slips: Slip[] = [];
  const sideways = sidewaysChanges(
    columns,
    keyedRows(reading.grid, reading.header).length,
    new Set(reading.header.readOnly.values()),
  );
  if (sideways.evidence.length > 0)
    slips.push({ kind: 'shifted', evidence: sideways.evidence, changes: sideways.others });

  const findings = columns.flatMap((column) => (column.field ? findingsIn(column, columns) : []));
  const [clearest] = findings.toSorted((a, b) => b.rows.length - a.rows.length);
  if (!clearest) return slips;
  const evidence = unique(
    findings.flatMap(({ column, rows }) => rows.flatMap((row) => column.changeAt(row) ?? [])),
  );
  const changes = unique([...evidence, ...companions(reading, columns, findings)]);
  return [...slips, { kind: clearest.kind, evidence, changes }];
}

function findingsIn(column: Column, columns: readonly Column[]): Finding[] {
  if (column.changed.length < 2) return [];
  const album = columns.filter(({ field }) => field === 'album' || field === 'discNumber');
  const findings: Finding[] = [
    { kind: 'shifted', column, ...shiftedRows(column) },
    { kind: 'filled', column, rows: overfilledRows(column) },
    { kind: 'permuted', column, rows: permutedRows(column) },
    { kind: 'permuted', column, rows: misplacedRows(column) },
    { kind: 'shifted', column, rows: wholeRowsCopied(column, columns) },
  ];
  return findings.filter(
    ({ rows }) => rows.length > 0 && !(column.field === 'trackNumber' && isNumbering(column, rows, album)),
  );
}

/** Two rows are enough when each has taken more of another row than its title. */
function wholeRowsCopied(column: Column, columns: readonly Column[]): number[] {
  if (!isIdentifying(column.field)) return [];
  const others = columns.filter((other) => other !== column && other.field);
  const rows = borrowingRows(column).rows.filter((row) => {
    const [giver = -1] = column.holdersOf(column.nowAt(row));
    return others.some((other) => other.differs(row) && other.nowAt(row) === other.wasAt(giver));
  });
  return rows.length === 2 ? rows : [];
}

/** The changes that show no pattern by themselves, but moved with those that do. */
function companions(
  reading: TabReading,
  columns: readonly Column[],
  findings: readonly Finding[],
): CellChange[] {
  const moves = findings.filter(({ kind }) => kind !== 'filled');
  const rows = new Set(findings.flatMap((finding) => finding.rows));
  const giverOf = new Map<number, number>();
  for (const { column, rows: some, offset } of findings) {
    for (const row of some) {
      const holders = column.holdersOf(column.nowAt(row));
      const giver = offset ? row - offset : holders.length === 1 ? holders[0] : undefined;
      if (giver !== undefined) giverOf.set(row, giver);
    }
    // A row that got the very title that it had may still have got the rest of another row.
    for (const row of offset && isIdentifying(column.field) ? column.now.keys() : []) {
      const giver = row - (offset ?? 0);
      if (column.nowAt(row) === '' || column.nowAt(row) !== column.wasAt(giver)) continue;
      rows.add(row);
      giverOf.set(row, giver);
    }
  }
  const passedOn = (column: Column, among: readonly number[]): number[] => {
    const textsOf = (side: readonly string[]): Set<string | undefined> =>
      new Set(among.map((row) => side[row]).filter((text) => text !== ''));
    const [given, taken] = [textsOf(column.was), textsOf(column.now)];
    return among.filter((row) => given.has(column.nowAt(row)) || taken.has(column.wasAt(row)));
  };
  // A value that was typed before the slip is in no base, but the one that it pushed out is.
  for (const { column } of moves) for (const row of passedOn(column, column.changed)) rows.add(row);

  const inRows = reading.changes.filter(({ row }) => rows.has(row));
  const moved = [...groupBy(inRows, (change) => change.column)].flatMap(([index, changes]) => {
    const all = reading.changes.filter((change) => change.column === index);
    const column = new Column(reading, index, changes[0]?.field, all);
    const fresh = changes.filter((change) => !change.isTaken).map(({ row }) => row);
    const passed = new Set(passedOn(column, fresh));
    return changes.filter(({ row }) => {
      const giver = giverOf.get(row);
      return passed.has(row) || (giver !== undefined && column.nowAt(row) === column.wasAt(giver));
    });
  });
  const movedColumns = new Set(moved.flatMap(({ field }) => field ?? []));
  // Where whole rows moved, nothing tells what was typed before the move from what was typed after it.
  const isCarried = (change: CellChange): boolean =>
    movedColumns.size > 1 && !change.isTaken && !!change.field;
  // Rows of one title can change places without a trace in that column.
  const hasTwin = (row: number): boolean =>
    moves.some(({ column }) => column.field === 'title' && column.holdersOf(column.wasAt(row)).length > 1);
  const inTwins = reading.changes.filter(
    ({ row, field }) => field && movedColumns.has(field) && hasTwin(row),
  );
  // Once the ids have moved without them, people's own cells are astray also in rows where nothing else shows it.
  const strayed = (moves.length > 0 ? columns : []).flatMap((column) =>
    column.field ? [] : passedOn(column, column.changed).flatMap((row) => column.changeAt(row) ?? []),
  );
  const cleared = findings.length > moves.length ? inRows.filter(({ clears }) => clears) : [];
  return [...moved, ...[...inRows, ...inTwins].filter(isCarried), ...strayed, ...cleared];
}

function doubtfulChanges({ changes }: TabReading, columns: readonly Column[]): CellChange[] {
  if (columns.length === 0) return changes.filter((change) => change.isTaken);
  const byColumn = groupBy(changes, (change) => change.column);
  return columns.flatMap((column) => {
    const own = (byColumn.get(column.index) ?? []).filter(
      ({ after, isInvalid }) => after !== null && !isInvalid,
    );
    if (!column.field) return [];
    if (own.filter((change) => !change.isTaken).length < FEWEST_CELLS) return own;
    const isAnothers = ({ row }: CellChange): boolean => column.holdersOf(column.nowAt(row)).length > 0;
    return column.field === 'title'
      ? own.filter((change) => column.differs(change.row) && isAnothers(change))
      : [];
  });
}
