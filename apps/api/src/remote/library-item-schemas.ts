import { TRACK_TYPES } from '@ledgerline/domain';
import type { TrackType } from '@ledgerline/domain';
import type { LibraryItem } from '@ledgerline/sources';
import { z } from 'zod';
import { pageSize } from '../http/schemas';

const text = z.string().nullable();

export const trackType = z.enum(Object.keys(TRACK_TYPES) as TrackType[]);

export const libraryItemSchema = z.object({
  id: z.string().describe('A track id, except for an import error'),
  type: trackType,
  sourceId: z.string(),
  location: z.string().describe("An address, or a file's path"),
  title: text,
  artist: text,
  album: text,
  genre: text,
  durationMs: z.int().nullable(),
  size: z.int().nullable(),
  description: text.describe('Plain text'),
  image: text,
  homePage: text,
  license: text,
  guid: text,
  publishedAt: text,
  language: text,
  copyright: text,
  mediaType: text,
  error: text.describe("Why a file could not be read, or why a feed's last refresh failed"),
}) satisfies z.ZodType<LibraryItem>;

export const libraryItemPaging = z.object({
  limit: pageSize,
  cursor: z.string().optional().describe('The `nextCursor` of the page before'),
});
