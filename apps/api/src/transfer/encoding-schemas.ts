import {
  ENCODING_LAYERS,
  MAX_KEY_FILE_SIZE,
  MAX_PROFILE_LENGTH,
  MAX_TARGET_PROFILES,
} from '@ledgerline/domain';
import { z } from 'zod';
import { hintSchema } from '../http/problems';
import { itemsOf } from '../http/schemas';

const plain = z.union([z.string(), z.number(), z.boolean()]);
const values = z.record(z.string(), plain);
const allowedNumbers = z.array(z.object({ min: z.number(), max: z.number() })).nullable();
const layer = z.enum(ENCODING_LAYERS).describe('Only the user layer can be changed');
const description = z.string().max(1000);

const audioEncodingSchema = z.object({
  name: z.string(),
  codec: z.string(),
  container: z.string(),
  extension: z.string(),
  mediaType: z.string(),
  lossless: z.boolean(),
  bitrate: z.number().nullable().describe('Bits a second'),
  bitrateMode: z.enum(['constant', 'average', 'constrained', 'variable']).nullable(),
  quality: z.number().nullable().describe("On the codec's own scale"),
  sampleRates: allowedNumbers,
  channels: allowedNumbers,
  sampleFormat: z.string().nullable(),
  tuning: values,
});

const settingSchema = z.object({
  path: z.string(),
  value: plain.nullable(),
  allowed: z.string(),
  about: z.string().nullable().describe('Null for a setting that changes no encoding'),
});

const capsFields = z.record(z.string(), z.union([plain, z.object({ type: z.string(), text: z.string() })]));
const caps = z.object({
  string: z.string(),
  structures: z.array(z.object({ name: z.string(), fields: capsFields })),
});
const profilePart = z.object({
  type: z.enum(['container', 'audio', 'video']),
  name: z.string().nullish(),
  description: z.string().nullish(),
  format: caps,
  restriction: caps.nullable(),
  preset: z.string().nullable(),
  factory: z.string().nullable(),
  presence: z.number(),
  singleSegment: z.boolean(),
  properties: capsFields.nullable(),
  extension: z.string().nullable(),
  pass: z.number().optional(),
  variableFramerate: z.boolean().optional(),
});

export const profileSummarySchema = z
  .object({
    spec: z.string().describe('What to give wherever a profile is asked for'),
    name: z.string().nullable(),
    description: z.string().nullable(),
    string: z.string(),
    encoding: audioEncodingSchema.nullable(),
    problem: z.string().nullable().describe('Why the encoder cannot use it'),
    hint: hintSchema,
  })
  .meta({ id: 'ProfileSummary' });

export const profileDetailsSchema = profileSummarySchema.extend({
  profile: profilePart.extend({ streams: z.array(profilePart).optional() }),
  settings: z.array(settingSchema),
});

export const targetSchema = z
  .object({
    name: z.string(),
    category: z.string(),
    description: z.string(),
    layer: layer.nullable(),
    path: z.string().nullable(),
    profiles: z.array(profileSummarySchema),
    problems: z.array(z.string()),
    text: z.string().describe('The .gep file'),
  })
  .meta({ id: 'Target' });

export const presetSchema = z
  .object({
    element: z.string(),
    name: z.string(),
    layer,
    settings: values.describe('What it sets'),
    values: values.describe('Every property once it is loaded'),
    meta: z.record(z.string(), z.string()),
    ignored: z.array(z.string()),
  })
  .meta({ id: 'Preset' });

export const presetElementSchema = z.object({
  name: z.string(),
  format: z.string().nullable(),
  settings: z.array(settingSchema),
});

export function readableItemsOf(item: z.ZodType): z.ZodType {
  return itemsOf(item).extend({ unreadable: z.array(z.string()).describe('A line for each damaged file') });
}

export const nameParameter = { schema: z.string().max(200) };

export const profileRequest = z.strictObject({
  profile: z.string().max(MAX_PROFILE_LENGTH).describe('A built-in name, target/profile or a profile string'),
  overrides: z.array(z.string().max(200)).max(32).optional().describe('Such as audio::bitrate=192'),
});

export const profileToSave = profileRequest.extend({
  description: description.optional(),
  replace: z.boolean().optional().describe('False refuses to replace a profile of that name'),
});

export const fileText = z.strictObject({
  text: z.string().max(MAX_KEY_FILE_SIZE).describe("The file's contents"),
});

export const targetToSave = z.union(
  [
    fileText,
    z.strictObject({
      category: z.string().optional().describe('device unless given'),
      description: description.optional(),
      profiles: z.array(profileToSave.extend({ name: z.string().optional() })).max(MAX_TARGET_PROFILES),
    }),
  ],
  'give the text of a .gep file, or a list of profiles',
);

export const presetToSave = z.strictObject({
  settings: z.record(z.string(), plain),
  meta: z.record(z.string(), description).optional().describe('Such as a comment'),
});
