import type { Settings } from '../settings';
import type { FieldValue } from '../tracks/metadata';
import type { SheetField } from './columns';

export type SyncMode = 'sync' | 'push' | 'pull';

export interface MergeRules {
  mode: SyncMode;
  policy: Settings['sheet.policy'];
  /** The web app's address, for links; null if none is set. */
  appUrl: string | null;
}

export interface CellSides {
  field: SheetField;
  cell: FieldValue;
  /** The cell's null is a mark that clears the field, and not a blank. */
  clears?: boolean;
  library: FieldValue;
  /** Whether a person gave the library's value, rather than a tag or a guess. */
  edited: boolean;
  /** The cell's value when it was last synced; undefined if it never was. */
  base: FieldValue | undefined;
}

export type CellOutcome =
  /** Both sides say the same. */
  | 'agree'
  /** The cell's value goes into the library. */
  | 'take'
  /** The library's value goes into the cell. */
  | 'write'
  /** As `write`, and the cell's value is kept to be taken later. */
  | 'conflict'
  /** They differ, and this mode leaves that to a full sync. */
  | 'wait';

/** Programs measure a file's length differently, by a few frames. */
const DURATION_TOLERANCE_MS = 2000;

export function mergeCell(sides: CellSides, { mode, policy }: MergeRules): CellOutcome {
  if (agree(sides)) return 'agree';
  const outcome = threeWay(sides, mode === 'pull' ? 'merge' : policy);
  if (mode === 'push') return outcome === 'take' ? 'wait' : outcome;
  if (mode === 'pull') return outcome === 'take' || (!isBlank(sides) && !sides.edited) ? 'take' : 'wait';
  return outcome;
}

function agree({ field, cell, library, base }: CellSides): boolean {
  if (cell === library) return true;
  if (field !== 'durationMs' || typeof cell !== 'number' || typeof library !== 'number') return false;
  return base !== library && Math.abs(cell - library) <= DURATION_TOLERANCE_MS;
}

function isBlank({ cell, clears }: CellSides): boolean {
  return cell === null && !clears;
}

function threeWay(sides: CellSides, policy: MergeRules['policy']): CellOutcome {
  const { cell, library, edited, base } = sides;
  if (isBlank(sides) || cell === base) return 'write';
  if (policy === 'db-wins' && library !== null) return 'conflict';
  if (base === undefined) return edited ? 'conflict' : 'take';
  return library === base ? 'take' : 'conflict';
}
