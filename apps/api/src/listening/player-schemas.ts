import {
  MAX_QUEUE_LENGTH,
  MAX_RESUME_POSITION_MS,
  PLAY_ORDER_NAMES,
  selectionSchema,
} from '@ledgerline/domain';
import type { FlatQueue, PlaySource, SavedPlayer } from '@ledgerline/domain';
import type { QueueStamp, SourceTracks } from '@ledgerline/library';
import { z } from 'zod';
import { filterQuery } from '../tracks/track-schemas';

const MAX_NAME_LENGTH = 20_000;
const MAX_TRACKS_AT_ONCE = 1000;
const MAX_AGE_MS = 1e12;

const key = z.string().regex(/^[\w#-]{1,64}$/, 'give the id of a track');
const keys = z.array(key).max(MAX_QUEUE_LENGTH);
const name = z.string().max(MAX_NAME_LENGTH).optional();
const positionMs = z.number().min(0).max(MAX_RESUME_POSITION_MS);

export const ageMs = z
  .number()
  .min(0)
  .max(MAX_AGE_MS)
  .optional()
  .describe('How long ago the listener was there, for a save that is sent late. A newer place then stays');

const filter = z.strictObject({
  ...filterQuery.pick({
    q: true,
    timeZone: true,
    sort: true,
    folder: true,
    genre: true,
    artist: true,
    album: true,
  }).shape,
  selection: selectionSchema.optional(),
});

export const playSource = z
  .discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('tracks'), name, trackIds: keys }),
    z.strictObject({ kind: z.literal('query'), name, filter }),
    z.strictObject({ kind: z.literal('playlist'), name, playlistId: z.string().max(64) }),
  ])
  .meta({ id: 'PlaySource' }) satisfies z.ZodType<PlaySource>;

const savedPlayer = z.strictObject({
  source: playSource.nullable(),
  order: z.enum(PLAY_ORDER_NAMES),
  place: z.strictObject({ current: key.nullable(), history: keys, seed: z.uint32(), drawn: key.nullable() }),
  queue: keys,
  playing: z.strictObject({ key, from: z.enum(['queue', 'source']) }).nullable(),
  repeatOne: z.boolean(),
  trail: keys.optional(),
}) satisfies z.ZodType<SavedPlayer>;

const flatQueue = z.strictObject({
  trackIds: keys,
  currentIndex: z.int().min(0).nullable().default(null),
  positionMs: positionMs.default(0),
  player: savedPlayer.nullable().default(null).describe("The web player's source, order and queue"),
}) satisfies z.ZodType<FlatQueue>;

export const queueStamp = z.object({
  revision: z.string(),
  changedAt: z.string(),
  changedBy: z.string().describe('The app or device that saved it'),
}) satisfies z.ZodType<QueueStamp>;

export const newQueue = flatQueue.extend({ ...queueStamp.pick({ changedBy: true }).shape, ageMs });

export const queueOutcome = queueStamp.extend({
  saved: z.boolean().describe('False if a newer queue is there, whose stamp this is'),
});

export const savedQueue = z.object({
  queue: flatQueue.extend(queueStamp.shape).nullable().describe('Null until one is saved'),
});

export const newPosition = z.strictObject({ revision: key, positionMs });

export const tracksOfSource = z.object({
  trackIds: z.array(z.string()),
  heard: z
    .record(z.string(), z.object({ rating: z.number().nullable(), lastPlayedAt: z.string().nullable() }))
    .describe('By track id, for those that you have rated or played'),
}) satisfies z.ZodType<SourceTracks>;

export const trackIds = z.strictObject({ trackIds: z.array(key).max(MAX_TRACKS_AT_ONCE) });
