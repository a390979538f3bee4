import { Dice } from '@ledgerline/testing';
import { sameData } from '../collections';
import { fieldColumns, findHeader, keyedRows, type Grid } from '../sheet/layout';
import type { RowBase } from '../sheet/merge-row';
import { setField, snakeCase, type FieldValue } from '../tracks/metadata';
import { changesOfRow, type CellChange } from './changes';
import { someSongs } from './collection.fixture';
import { findSlips } from './find-slips';
import { EDITS, handled, isLikeAnEdit, SLIPS } from './hands.fixture';
import { overwrittenHeader, overwrittenIds } from './overwritten';

const FIELDS = ['title', 'artist', 'album', 'trackNumber', 'year', 'durationMs', 'genre', 'comment'] as const;
const HEADER = ['drive_id', ...FIELDS.map(snakeCase), 'album_artist'];
const COLUMNS = fieldColumns(HEADER);

/** A tab that is polled, with only the rule between it and its bases. */
class PolledTab {
  readonly bases = new Map<string, RowBase>();
  private doubtful: CellChange[] = [];

  constructor(grid: Grid) {
    for (const row of grid.slice(1)) {
      const values = {};
      for (const [field, column] of COLUMNS) setField(values, field, row[column] || null);
      this.bases.set(String(row[0]), { values });
    }
  }

  /** Takes what the rule lets pass, and gives whether it held anything. */
  poll(grid: Grid): boolean {
    const { bases } = this;
    if (overwrittenHeader(grid, { row: 0, cells: HEADER }, bases).length > 0) return true;
    const header = findHeader(grid);
    if (!header) return false;
    const rows = keyedRows(grid, header);
    const rowless = [...bases.keys()].filter((key) => !rows.some((row) => row.key === key));
    const misnamed = overwrittenIds(grid, header, rowless, bases);
    const fresh = rows.flatMap((row) => {
      const base = bases.get(row.key);
      return base && !misnamed.has(row.index) ? changesOfRow(row, header, new Map(), base) : [];
    });
    const taken = this.doubtful.filter(
      ({ row, column }) => !fresh.some((one) => one.row === row && one.column === column),
    );
    const changes = [...fresh, ...taken.map((change): CellChange => ({ ...change, isTaken: true }))];
    const [{ slips = [], doubtful = [] } = {}] = findSlips([{ grid, header, changes }]);
    const held = new Set(slips.flatMap((slip) => slip.changes));
    for (const change of changes) {
      if (held.has(change)) this.set(change, change.before);
      else if (change.after !== null && !change.isInvalid) this.set(change, change.after);
    }
    this.doubtful = doubtful;
    return held.size + misnamed.size > 0;
  }

  private set({ key, field }: CellChange, value: FieldValue): void {
    if (field) setField(this.bases.get(key)?.values ?? {}, field, value);
  }
}

/** Makes every slip and every mass edit once on a seeded tab. It needs no database, so a seed takes milliseconds. */
export function simulateRule(seed: number): {
  counts: Record<string, number>;
  broken: string[];
  story: string[];
} {
  const dice = new Dice(seed);
  const songs = someSongs(dice).map((song, at) => [
    `song${dice.below(1000)}x${at}`,
    ...FIELDS.map((field) => song[field] ?? ''),
  ]);
  const before = handled([HEADER, ...songs], () => undefined, dice);
  const counts = { slips: 0, slipsHeld: 0, inTwoPolls: 0, likeAnEdit: 0, massEdits: 0, editsHeld: 0 };
  const [broken, story] = [Array<string>(), before.map((row) => row.join(' | '))];
  const fail = (what: string, after: Grid): void => {
    broken.push(what);
    story.push(`--- ${what}`, ...after.map((row) => row.join(' | ')));
  };

  for (const [name, hand] of Object.entries(SLIPS)) {
    const [tab, after] = [new PolledTab(before), handled(before, hand, dice)];
    if (sameData(before, after)) continue;
    if (isLikeAnEdit(before, after)) {
      counts.likeAnEdit++;
      continue;
    }
    counts.slips++;
    if (name.includes('title') && dice.chance(0.5)) {
      const rows = 2 + dice.below(before.length - 2);
      tab.poll([...after.slice(0, rows), ...before.slice(rows)]);
      counts.inTwoPolls++;
    }
    if (tab.poll(after)) counts.slipsHeld++;
    else fail(`"${name}" was not held.`, after);
    if (!sameData([...tab.bases], [...new PolledTab(before).bases])) fail(`"${name}" was taken.`, after);
  }
  for (const [name, hand] of Object.entries(EDITS)) {
    const after = handled(before, hand, dice);
    if (sameData(before, after)) continue;
    counts.massEdits++;
    if (!new PolledTab(before).poll(after)) continue;
    counts.editsHeld++;
    fail(`"${name}" was held.`, after);
  }
  return { counts, broken, story };
}
