import {
  PLANNED_ACTIONS,
  SHEET_PROBLEM_KINDS,
  type LinkOutcome,
  type SheetStatus,
  type SyncResult,
} from '@ledgerline/sheet';
import { z } from 'zod';
import { hintSchema } from '../http/problems';

export const cell = z.union([z.string(), z.number(), z.boolean()]);
export const selection = z
  .union([z.array(z.string()).min(1), z.literal('all')])
  .describe('Some of the listed ids, or `"all"`');

export const linkRequest = z.strictObject({
  address: z
    .string()
    .optional()
    .describe("A spreadsheet's id or link. Without it, the only one of a known title"),
});

export const syncRequest = z.strictObject({
  dryRun: z.boolean().default(false).describe('Only report what would change'),
  force: z.boolean().default(false).describe('Also remove the rows that were held back'),
});

export const resolveRequest = z.strictObject({ ids: selection, keep: z.enum(['sheet', 'library']) });
export const restoreRequest = z.strictObject({ ids: selection });

const plannedChange = z.object({
  action: z
    .enum(PLANNED_ACTIONS)
    .describe(
      '`take` changes the library. `write` changes the cell, and so does `conflict`, which keeps what it held',
    ),
  tab: z.string().nullable(),
  cell: z.string().nullable(),
  key: z.string().describe("The row's id"),
  title: z.string().nullable(),
  column: z.string().nullable().describe('Null for a whole row'),
  from: cell.nullable(),
  to: cell.nullable(),
});

export const syncResult = z
  .object({
    foldersAdded: z.int(),
    tracksAdded: z.int(),
    tracksUpdated: z.int(),
    rowsAdded: z.int(),
    rowsUpdated: z.int(),
    rowsRemoved: z.int(),
    rowsPreserved: z.int().describe('Rows that stay although the library has no track for them'),
    conflicts: z.int(),
    held: z.int().describe('How many slips wait to be accepted or rejected'),
    problems: z.array(
      z.object({
        kind: z.enum(SHEET_PROBLEM_KINDS),
        tab: z.string().nullable(),
        cell: z.string().nullable(),
        message: z.string(),
        hint: hintSchema,
      }),
    ),
    complete: z.boolean().describe('False when a whole tab was passed over'),
    batch: z.string().nullable().describe('Undo it to reverse the edits that came from the Sheet'),
    dryRun: z.boolean(),
    changes: z.array(plannedChange).optional().describe('From a dry run: up to 500 cells and rows'),
    unlistedChanges: z.int().optional(),
  })
  .meta({ id: 'SyncResult' }) satisfies z.ZodType<SyncResult>;

export const sheetLink = z.object({ spreadsheetId: z.string(), url: z.string() });
export const linkOutcome = sheetLink.extend({
  pulled: syncResult.nullable(),
}) satisfies z.ZodType<LinkOutcome>;

export const status = z.object({
  linked: z.boolean(),
  spreadsheetId: z.string().nullable(),
  url: z.string().nullable(),
  lastSyncAt: z.string().nullable(),
  lastSync: syncResult.nullable(),
  error: z.string().nullable().describe('Why the latest attempt failed'),
  hint: hintSchema,
  conflicts: z.int(),
  removedRows: z.int(),
  delay: z.string().describe('How long an edit in the Sheet takes to arrive, in words'),
  leftOut: z.array(z.string()).describe('The names of the local folders that get no tab'),
  ownColumns: z.array(z.string()).describe("The headers of people's own columns"),
}) satisfies z.ZodType<SheetStatus>;

export const conflict = z.object({
  id: z.string(),
  trackId: z.string(),
  title: z.string().nullable(),
  artist: z.string().nullable(),
  album: z.string().nullable(),
  field: z.string(),
  sheetValue: cell.nullable(),
  libraryValue: cell.nullable().describe('The value that won'),
  currentValue: cell.nullable(),
  at: z.string(),
  batch: z.string(),
});

export const resolution = z.object({ resolved: z.int(), batch: z.string().nullable() });

export const removedRow = z.object({
  id: z.string(),
  key: z.string(),
  sourceId: z.string(),
  tab: z.string(),
  reason: z.enum(['trashed', 'not-found', 'duplicate', 'continued']),
  header: z.array(cell),
  cells: z.array(cell),
  texts: z.array(z.string()).describe('The cells that start with `=` and are text, not formulas'),
  at: z.string(),
  batch: z.string(),
});
