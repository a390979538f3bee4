import {
  EDITABLE_FIELDS,
  TRACK_TYPES,
  MAX_TEXT_LENGTH,
  LIST_FIELDS,
  METADATA_FIELDS,
  recordOf,
  TRACK_FIELDS,
  selectionSchema,
} from '@ledgerline/domain';
import type { EditableField, TrackType } from '@ledgerline/domain';
import type { ShownFields, Track, TrackFilter } from '@ledgerline/library';
import { z } from 'zod';
import { flag, itemsOf, pageSize } from '../http/schemas';

const MAX_OFFSET = 100_000_000;

const text = z.string().nullable();
const whole = z.int().nullable();
const number = z.number().nullable();
const boolean = z.boolean().nullable();

const SHOWN_TYPES = { text, number: whole, flag: z.boolean() };
const shownFields = {
  ...recordOf(METADATA_FIELDS, (field) => SHOWN_TYPES[TRACK_FIELDS[field].type]),
  ...recordOf(LIST_FIELDS.keys(), () => z.array(z.string())),
} as { [Name in keyof ShownFields]: z.ZodType<ShownFields[Name]> };

export const explicitStatus = z.enum(['explicit', 'clean']).nullable();

export const trackSchema = z
  .object({
    id: z.string(),
    sourceId: z.string(),
    location: z.string().describe("A local file's absolute path, or a Drive file's path under its source"),
    driveId: text,
    status: z.enum(['present', 'missing']),
    ...shownFields,
    albumId: text,
    artistIds: z.array(z.string()).describe('In the order of `artists`'),
    codec: text,
    container: text,
    bitrate: whole,
    sampleRate: whole,
    channels: whole,
    bitsPerSample: whole,
    lossless: boolean,
    vbr: boolean,
    mpegVersion: number,
    mpegLayer: whole,
    hasCover: boolean,
    replayGain: z
      .object({ trackGain: number, trackPeak: number, albumGain: number, albumPeak: number })
      .nullable(),
    size: whole,
    part: z
      .object({ imageId: z.string(), startMs: z.int(), endMs: whole })
      .nullable()
      .describe('Where it lies in a file that a CUE sheet divides. It is streamed and downloaded as FLAC'),
    addedAt: z.string(),
    type: z.enum(Object.keys(TRACK_TYPES) as TrackType[]),
    date: text.describe('The day of release, where more than the year is known'),
    originalDate: text.describe('Likewise for `originalYear`'),
    explicitStatus,
    bpm: number,
    keywords: z.array(z.string()),
    rating: number.describe("The caller's own, like the star and the plays"),
    starred: z.boolean(),
    playCount: z.int(),
    lastPlayedAt: text,
  })
  .meta({ id: 'Track' }) satisfies z.ZodType<Track>;

export const trackPage = itemsOf(trackSchema).extend({ nextCursor: text });

const pick = z.string().optional().describe("A facet's value, spelt exactly; a space for the blank one");

export const filterQuery = z.object({
  q: z.string().optional().describe('Words, and terms such as `artist:x` or `year:1990..1999`'),
  sort: z.string().optional().describe('Fields, such as `artist,-year`, or `relevance`'),
  timeZone: z
    .string()
    .optional()
    .describe("Whose days the dates in `q` mean, such as `Europe/Paris`. By default the server's"),
  folder: z.string().optional().describe("An absolute folder, or a source's name or id with a path under it"),
  genre: pick,
  artist: pick,
  album: pick,
  exact: flag.describe('Text must equal the whole field, in case and accents too'),
  ignoreCase: flag.describe('With `exact`, let case and accents differ'),
  all: flag.describe('Include missing tracks'),
});

const paging = {
  limit: pageSize,
  cursor: z.string().optional().describe('The `nextCursor` of the page before'),
};

export const offset = z.coerce
  .number()
  .int()
  .min(0)
  .max(MAX_OFFSET)
  .optional()
  .describe('Tracks to pass over first');

export const trackQuery = filterQuery.extend(paging);
export const trackListQuery = trackQuery.extend({
  offset,
  subfolders: flag.describe('With `folder`, false lists only the tracks directly in it'),
});

export const trackSearch = z.strictObject({
  selection: selectionSchema,
  all: z.boolean().optional().describe('Include missing tracks'),
  ...paging,
  offset,
});

export function filterOf(query: z.infer<typeof filterQuery>): TrackFilter {
  const { q, sort, timeZone, folder, genre, artist, album, exact, ignoreCase, all } = query;
  return {
    query: q,
    timeZone,
    sort,
    folder,
    picks: { genre, artist, album },
    whole: exact,
    caseSensitive: exact && !ignoreCase,
    includeMissing: all,
  };
}

// The domain's own rules then judge the values, so that the command and the API accept the same.
function editedValue(field: EditableField): z.ZodType {
  const row = TRACK_FIELDS[field];
  if (row.type === 'flag') return z.union([z.boolean(), z.string()], 'give true or false').nullish();
  if (row.type === 'text')
    return z.union([z.string().max(MAX_TEXT_LENGTH), z.number()], 'give text or null').nullish();
  return z
    .union([z.number(), z.string()], 'give a whole number or null')
    .nullish()
    .describe(`A whole number from ${row.min} to ${row.max}`);
}

const editedNames = z.union([z.array(z.string()), z.string()], 'give a list of names').nullish();

export const trackEdit = z
  .strictObject(
    { ...recordOf(EDITABLE_FIELDS, editedValue), ...recordOf(LIST_FIELDS.keys(), () => editedNames) },
    {
      error: (issue) =>
        issue.code === 'unrecognized_keys'
          ? `"${issue.keys[0]}" cannot be edited; use ${EDITABLE_FIELDS.join(', ')}`
          : undefined,
    },
  )
  .describe('The fields to change. Null or blank text clears a field.');
