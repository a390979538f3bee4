import { TRACK_TYPES, type Caller, type TrackType } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { getLibraryItem, listLibraryItems, listTrackTypes, trackTypeNamed } from '@ledgerline/sources';
import type { LibraryItem, LibraryItemPage, TrackTypeStatus } from '@ledgerline/sources';
import { Controller, Get, Inject, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, pageSize, PathPart, type Items } from '../http/schemas';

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

const typeStatus = z.object({
  type: trackType,
  category: z.enum(['normal', 'stream', 'container', 'virtual']),
  count: z.int(),
}) satisfies z.ZodType<TrackTypeStatus>;

@Controller('api')
export class EntriesController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('entry-types')
  @Route(listTrackTypes, 'Each type of entry, with its category and count', { answers: itemsOf(typeStatus) })
  async types(@SignedIn() caller: Caller): Promise<Items<TrackTypeStatus>> {
    return { items: await listTrackTypes(this.library, caller) };
  }

  @Get('entry-types/:type/entries')
  @Route(listLibraryItems, 'The entries of one type; import errors are for admins', {
    answers: itemsOf(libraryItemSchema).extend({ nextCursor: z.string().nullable() }),
  })
  list(
    @SignedIn() caller: Caller,
    @PathPart('type') name: string,
    @Query({ schema: libraryItemPaging }) paging: z.infer<typeof libraryItemPaging>,
  ): Promise<LibraryItemPage> {
    return listLibraryItems(this.library, caller, trackTypeNamed(name), paging);
  }

  @Get('entries/:id')
  @Route(getLibraryItem, "A track's description, image and other details", { answers: libraryItemSchema })
  get(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<LibraryItem> {
    return getLibraryItem(this.library, caller, id);
  }
}
