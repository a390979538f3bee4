import { Preview, type PlannedChange } from './preview';

export const SHEET_PROBLEM_KINDS = [
  'cell',
  'duplicate',
  'row-kept',
  'removals-held',
  'folder',
  'tab',
  'column',
  'more',
] as const;

export interface SheetProblem {
  kind: (typeof SHEET_PROBLEM_KINDS)[number];
  tab: string | null;
  /** Such as `F12`. */
  cell: string | null;
  /** One line that stands by itself. */
  message: string;
  hint?: string;
}

export interface SyncResult {
  foldersAdded: number;
  tracksAdded: number;
  tracksUpdated: number;
  rowsAdded: number;
  rowsUpdated: number;
  rowsRemoved: number;
  /** Rows that stay although the library has no track for them. */
  rowsPreserved: number;
  conflicts: number;
  /** How many slips wait for a person. */
  held: number;
  problems: SheetProblem[];
  /** False when a whole tab had to be passed over. */
  complete: boolean;
  /** What `undo` takes to reverse the edits that came from the Sheet; null if there were none. */
  batch: string | null;
  dryRun: boolean;
  /** Only from a dry run. */
  changes?: PlannedChange[];
  unlistedChanges?: number;
}

const MOST_PROBLEMS = 200;

/** Gathers what a sync did. It counts keys, so that work which had to be planned twice counts once. */
export class SyncReport {
  readonly foldersAdded = new Set<string>();
  readonly tracksAdded = new Set<string>();
  readonly tracksUpdated = new Set<string>();
  readonly rowsAdded = new Set<string>();
  readonly rowsUpdated = new Set<string>();
  readonly rowsRemoved = new Set<string>();
  readonly rowsPreserved = new Set<string>();
  readonly preview = new Preview();
  conflicts = 0;
  held = 0;
  private problems: SheetProblem[] = [];

  /** What is wrong is told by the latest reading alone. */
  beginReading(): void {
    this.problems = [];
    this.rowsPreserved.clear();
  }

  problem(kind: SheetProblem['kind'], tab: string, cell: string | null, text: string, hint?: string): void {
    const message = `Tab ${JSON.stringify(tab)}${cell === null ? '' : `, cell ${cell}`}: ${text}`;
    this.problems.push({ kind, tab, cell, message, hint });
  }

  result(batch: string, dryRun: boolean): SyncResult {
    const problems = [...this.problems].sort((a, b) => Number(a.cell !== null) - Number(b.cell !== null));
    const unlisted = problems.splice(MOST_PROBLEMS).length;
    if (unlisted > 0)
      problems.push({ kind: 'more', tab: null, cell: null, message: `${unlisted} more are not listed.` });
    return {
      foldersAdded: this.foldersAdded.size,
      tracksAdded: this.tracksAdded.size,
      tracksUpdated: this.tracksUpdated.size,
      rowsAdded: this.rowsAdded.size,
      rowsUpdated: this.rowsUpdated.size,
      rowsRemoved: this.rowsRemoved.size,
      rowsPreserved: this.rowsPreserved.size,
      conflicts: this.conflicts,
      held: this.held,
      problems,
      complete: this.problems.every((problem) => problem.kind !== 'tab'),
      batch: !dryRun && this.tracksUpdated.size > 0 ? batch : null,
      dryRun,
      ...(dryRun && this.preview.result()),
    };
  }
}
