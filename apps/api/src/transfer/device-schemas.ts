import { DEVICE_FILESYSTEMS, DEVICE_SYNC_STATES, MAX_PATTERN_LENGTH } from '@ledgerline/domain';
import type { DeviceSyncCounts, DeviceSyncStatus } from '@ledgerline/domain';
import { DEVICE_STEP_ACTIONS } from '@ledgerline/transfer';
import type { DevicePreview, DeviceSettings, DeviceView, NewDevice } from '@ledgerline/transfer';
import { z } from 'zod';
import { hintSchema } from '../http/problems';
import { pathText } from '../http/schemas';

const MAX_STEPS = 100_000;
const DEFAULT_STEPS = 1000;

const text = z.string().nullable();
const count = z.int();

const settings = z.strictObject({
  name: z.string(),
  path: pathText.describe(
    'An absolute folder on the server. Giving it says that the folder there now is the device',
  ),
  profile: text.describe(
    "A built-in name, a profile string, a target or `target/profile`. Null follows the device's description",
  ),
  filesystem: z.enum(DEVICE_FILESYSTEMS),
  pattern: z.string().max(MAX_PATTERN_LENGTH).nullable().describe('Such as `%aa/%at/%tN - %tt`'),
  query: text.describe('With neither a query nor playlists, the device holds every song'),
  playlists: z.array(z.string()).describe('Ids or names'),
  userId: z
    .string()
    .describe(
      'Whose ratings, plays and playlists it follows: you, or whom it follows already. Without it, a selection that differs becomes yours',
    ),
  auto: z.boolean().describe('Sync after each change to the library'),
});

export const deviceChange = settings.partial() satisfies z.ZodType<DeviceSettings>;
export const newDevice = deviceChange.required({ name: true, path: true }) satisfies z.ZodType<NewDevice>;

const counts = z.object({
  copied: count,
  transcoded: count,
  retagged: count,
  renamed: count,
  skipped: count,
  removed: count,
  failed: count,
  playlists: count,
}) satisfies z.ZodType<DeviceSyncCounts>;

export const deviceSync = z.object({
  state: z.enum(DEVICE_SYNC_STATES),
  done: count,
  total: count.describe('The files to write'),
  counts,
  problems: z.array(z.object({ trackId: text, path: z.string(), message: z.string() })),
  error: text,
  hint: hintSchema,
  startedAt: text,
  finishedAt: text,
}) satisfies z.ZodType<DeviceSyncStatus>;

export const device = z
  .object({
    ...settings.shape,
    id: z.string(),
    path: z.string(),
    playlists: z.array(z.object({ id: z.string(), name: text })),
    user: text.describe('The name that goes with `userId`; null once they are removed'),
    connected: z.boolean(),
    unmarked: z.boolean().describe('Its folder is there without its manifest, as after a wipe'),
    freeBytes: z.number().nullable(),
    totalBytes: z.number().nullable(),
    sync: deviceSync,
  })
  .meta({ id: 'Device' }) satisfies z.ZodType<DeviceView>;

export const removedDevice = z.object({ id: z.string(), name: z.string() });

export const planQuery = z.object({
  limit: z.coerce
    .number()
    .int()
    .min(0)
    .max(MAX_STEPS)
    .default(DEFAULT_STEPS)
    .describe('How many steps to list'),
});

export const devicePlan = counts.extend({
  steps: z.array(
    z.object({
      action: z.enum(DEVICE_STEP_ACTIONS),
      trackId: text,
      path: z.string(),
      bytes: count,
      note: text,
    }),
  ),
  bytesToWrite: count,
  bytesNeeded: count.describe('Less what the sync frees'),
  freeBytes: z.number(),
  fits: z.boolean(),
  filesystem: z.enum(DEVICE_FILESYSTEMS).exclude(['auto']),
}) satisfies z.ZodType<DevicePreview>;
