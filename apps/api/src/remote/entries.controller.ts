import type { Caller } from '@ledgerline/domain';
import { LIBRARY } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { entryTypeNamed, getEntry, listEntries, listEntryTypes } from '@ledgerline/sources';
import type { Entry, EntryPage, EntryTypeStatus } from '@ledgerline/sources';
import { Controller, Get, Inject, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart } from '../http/schemas';
import type { Items } from '../http/schemas';
import { entryPaging, entrySchema, entryType } from './entry-schemas';

const typeStatus = z.object({
  type: entryType,
  category: z.enum(['normal', 'stream', 'container', 'virtual']),
  count: z.int(),
}) satisfies z.ZodType<EntryTypeStatus>;

@Controller('api')
export class EntriesController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('entry-types')
  @Route({
    calls: listEntryTypes,
    summary: 'Each type of entry, with its category and count',
    answers: itemsOf(typeStatus),
  })
  async types(@SignedIn() caller: Caller): Promise<Items<EntryTypeStatus>> {
    return { items: await listEntryTypes(this.library, caller) };
  }

  @Get('entry-types/:type/entries')
  @Route({
    calls: listEntries,
    summary: 'The entries of one type; import errors are for admins',
    answers: itemsOf(entrySchema).extend({ nextCursor: z.string().nullable() }),
  })
  list(
    @SignedIn() caller: Caller,
    @PathPart('type') name: string,
    @Query({ schema: entryPaging }) paging: z.infer<typeof entryPaging>,
  ): Promise<EntryPage> {
    return listEntries(this.library, caller, entryTypeNamed(name), paging);
  }

  @Get('entries/:id')
  @Route({
    calls: getEntry,
    summary: "A track's description, image and other details",
    answers: entrySchema,
  })
  get(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Entry> {
    return getEntry(this.library, caller, id);
  }
}
