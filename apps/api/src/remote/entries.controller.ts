import type { Caller } from '@ledgerline/domain';
import { LIBRARY } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { getLibraryItem, listLibraryItems, listTrackTypes, trackTypeNamed } from '@ledgerline/sources';
import type { LibraryItem, LibraryItemPage, TrackTypeStatus } from '@ledgerline/sources';
import { Controller, Get, Inject, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart } from '../http/schemas';
import type { Items } from '../http/schemas';
import { libraryItemPaging, libraryItemSchema, trackType } from './library-item-schemas';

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
