import type { TrackSummary } from '@ledgerline/library';
import { EXPORT_FORMATS, type PruneOutcome, type TrashedTrack, type TrashOutcome } from '@ledgerline/upkeep';
import { z } from 'zod';
import { trackEdit } from '../tracks/track-schemas';

const listed = z
  .int()
  .min(0)
  .max(1000)
  .default(100)
  .describe('The most tracks to list. The counts cover all.');
export const dryRun = z.boolean().default(false).describe('Report, and change nothing');
const values = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).nullable());

export const trackSummary = z.object({
  id: z.string(),
  title: z.string().nullable(),
  artist: z.string().nullable(),
  location: z.string(),
}) satisfies z.ZodType<TrackSummary>;

export const bulkEditRequest = z.strictObject({
  query: z.string().optional().describe('Give one of `query`, `ids` and `everything`'),
  ids: z.array(z.string()).optional(),
  everything: z.boolean().optional().describe('Every song'),
  all: z.boolean().optional().describe('Include missing tracks'),
  fields: trackEdit,
  dryRun,
  limit: listed,
});

export const bulkEditOutcome = z.object({
  dryRun: z.boolean(),
  matched: z.int(),
  changed: z.int(),
  batch: z.string().nullable().describe('The batch to undo; null when nothing was changed'),
  tracks: z.array(trackSummary.extend({ previous: values, changes: values })),
});

export const trackUse = {
  rated: z.boolean().describe('Somebody has rated or starred it'),
  listed: z.boolean().describe("It is in somebody's playlist"),
};

export const trashQuery = z.object({
  merge: z.stringbool().optional().describe('Also merge the track into its best duplicate, if it has one'),
});

export const trashOutcome = trackSummary.extend({
  ...trackUse,
  duplicateId: z.string().nullable().describe('For a rated or listed track, the best copy to merge it into'),
  batch: z.string().nullable().describe('The batch of the merge, if one was made'),
}) satisfies z.ZodType<TrashOutcome>;

export const trashedTrack = trackSummary.extend({
  trashedAt: z.string(),
  restorable: z.boolean().nullable().describe('Whether the trash still has the file; null for Drive'),
}) satisfies z.ZodType<TrashedTrack>;

export const pruneRequest = z
  .strictObject({
    query: z.string().optional(),
    ids: z.array(z.string()).min(1).optional().describe('Only these tracks, also if they are in the trash'),
    trashed: z.boolean().optional().describe('Also the tracks that are in the trash'),
    olderThan: z.string().optional().describe('How long a track must have been missing, such as `30d`'),
    dryRun,
    confirm: z.boolean().optional().describe('Must be true, unless it is a dry run'),
    limit: listed,
  })
  .refine((request) => request.dryRun || request.confirm === true, {
    path: ['confirm'],
    error: 'set it to true, as pruning cannot be undone',
  });

export const pruneOutcome = z.object({
  dryRun: z.boolean(),
  forgotten: z.int(),
  leftInTrash: z.int(),
  tracks: z.array(
    trackSummary.extend({
      missingSince: z.string(),
      trashed: z.boolean(),
      rated: z.boolean().describe('Rated or starred by any member'),
      played: z.boolean(),
      listed: z.boolean().describe("In any member's playlist"),
    }),
  ),
}) satisfies z.ZodType<PruneOutcome>;

export const exportQuery = z.object({ format: z.enum(EXPORT_FORMATS).default('jsonl') });
