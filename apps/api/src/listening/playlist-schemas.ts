import { selectionSchema } from '@ledgerline/domain';
import type { Playlist } from '@ledgerline/library';
import { z } from 'zod';
import { flag, itemsOf, pageSize } from '../http/schemas';
import { offset, trackSchema } from '../tracks/track-schemas';

const trackIds = z.array(z.string());
const entryIds = z.array(z.int()).min(1);
const before = z.int().nullable().default(null).describe('The entry to put them before; null is the end');

export const playlistSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    kind: z.enum(['static', 'smart']),
    ownerId: z.string(),
    owner: z.string().describe("The owner's name"),
    shared: z.boolean(),
    collaborative: z.boolean().describe('Every member may change its tracks'),
    comment: z.string().nullable(),
    query: z.string().nullable().describe("A smart playlist's rule as text"),
    selection: selectionSchema.nullable().describe('The same rule as JSON'),
    trackCount: z.int().describe('Without missing tracks'),
    durationMs: z.int(),
    createdAt: z.string(),
    changedAt: z.string(),
  })
  .meta({ id: 'Playlist' }) satisfies z.ZodType<Playlist>;

export const undoable = z.object({
  batch: z.string().nullable().describe('The batch to undo; null when nothing changed'),
});

export const changedPlaylist = playlistSchema.extend(undoable.shape);

export const playlistEdit = z.strictObject({
  name: z.string().optional(),
  shared: z.boolean().optional().describe('Whether the household may read it'),
  collaborative: z
    .boolean()
    .optional()
    .describe('Whether the household may change its tracks, which shares it'),
  comment: z.string().nullable().optional(),
  trackIds: trackIds.optional().describe("All of a static playlist's tracks, in order"),
  query: z.string().optional().describe("A smart playlist's rule, such as `rating>=4 sort:-year limit:25`"),
  selection: selectionSchema.optional().describe('The rule as JSON, in place of `query`'),
});

export const newPlaylist = playlistEdit.extend({ name: z.string() });

export const entryQuery = z.object({
  all: flag.describe('Include missing tracks'),
  limit: pageSize,
  cursor: z.string().optional().describe('The `nextCursor` of the page before'),
  offset,
});

export const entryPage = itemsOf(
  z.object({
    entryId: z.int().nullable().describe('Stays the same through other edits; null in a smart playlist'),
    position: z.int().nullable().describe('From 1, counting missing tracks; null in a smart playlist'),
    track: trackSchema,
  }),
).extend({ nextCursor: z.string().nullable() });

export const newEntries = z.strictObject({ trackIds: trackIds.min(1), before });
export const unwantedEntries = z.strictObject({ entryIds });
export const movedEntries = z.strictObject({ entryIds, before });
