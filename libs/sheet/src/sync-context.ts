import type { MergeRules, Origin } from '@ledgerline/domain';
import type { Store } from '@ledgerline/store';
import type { DriveLookup } from './drive-lookup';
import type { Spreadsheet } from './spreadsheet';
import type { SyncReport } from './sync-report';

/** Keeps each transaction short, so that edits through the API never wait long. */
export const ROWS_PER_STEP = 400;

/** What the steps of one sync share. */
export interface SyncContext {
  store: Store;
  spreadsheet: Spreadsheet;
  lookup: DriveLookup;
  rules: MergeRules;
  includeLocal: boolean;
  dryRun: boolean;
  force: boolean;
  /** All events of one sync share a batch, so one `undo` reverses a whole paste. */
  origin: Origin;
  report: SyncReport;
  signal: AbortSignal;
}
