export * from './conflicts';
export { createSheet, linkSheet, unlinkSheet } from './link-sheet';
export type { LinkOutcome, SheetLink } from './link-sheet';
export * from './removed-rows';
export * from './sheet-status';
export { PROBLEM_KINDS as SHEET_PROBLEM_KINDS } from './sync-report';
export type { SheetProblem, SyncResult } from './sync-report';
export { pollSheet, syncSheet, syncSheetInBackground } from './sync-sheet';
export { linkedSpreadsheet } from './sheet-state';
