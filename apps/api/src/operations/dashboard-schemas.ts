import type { Figures } from '@ledgerline/domain';
import type { ActivityPage, BatchChanges, ServerFolder } from '@ledgerline/upkeep';
import { z } from 'zod';
import { itemsOf, pathText } from '../http/schemas';

const MOST_BATCHES = 100;
const MOST_OFFSET_MINUTES = 14 * 60;

export const activityQuery = z.object({
  limit: z.coerce.number().int().min(1).max(MOST_BATCHES).default(30),
  cursor: z
    .string()
    .regex(/^\d{1,9}$/, 'give the nextCursor of the page before')
    .optional(),
});

export const activityPage = itemsOf(
  z.object({
    batch: z.string(),
    at: z.string(),
    actor: z.string(),
    summary: z.string(),
    type: z.string().describe('The type of the first event'),
    events: z.int(),
    undoable: z.boolean(),
    undone: z.boolean(),
  }),
).extend({ nextCursor: z.string().nullable() }) satisfies z.ZodType<ActivityPage>;

export const batchChanges = itemsOf(
  z.object({
    position: z.int(),
    text: z.string(),
    trackId: z.string().nullable().describe('Given if the batch can be undone on this track alone'),
  }),
).extend({
  total: z.int(),
}) satisfies z.ZodType<BatchChanges>;

export const figuresQuery = z.object({
  offsetMinutes: z.coerce
    .number()
    .int()
    .min(-MOST_OFFSET_MINUTES)
    .max(MOST_OFFSET_MINUTES)
    .default(0)
    .describe('How far your clock is ahead of UTC, which decides where a day ends'),
});

const points = z.array(z.object({ period: z.string(), value: z.int() }));

export const figures = z.object({
  totals: z.object({ tracks: z.int(), size: z.number(), durationMs: z.number() }),
  growth: points,
  formats: z.array(z.object({ codec: z.string().nullable(), tracks: z.int(), size: z.number() })),
  plays: points,
}) satisfies z.ZodType<Figures>;

export const folderQuery = z.object({
  path: pathText.optional().describe('Absolute. By default the home folder'),
});

export const serverFolder = z.object({
  path: z.string(),
  parent: z.string().nullable(),
  folders: z.array(z.object({ name: z.string(), path: z.string() })),
  complete: z.boolean().describe('False when only the first 1,000 are listed'),
}) satisfies z.ZodType<ServerFolder>;
