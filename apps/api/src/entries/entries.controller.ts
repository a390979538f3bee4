import { hasRole, LedgerlineError } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import { LIBRARY } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { entryTypeNamed, getEntry, listEntries, listEntryTypes, roleToList } from '@ledgerline/sources';
import type { Entry, EntryPage, EntryTypeStatus } from '@ledgerline/sources';
import { Controller, Get, Inject, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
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
    role: 'listener',
    summary: 'Each type of entry, with its category and count',
    answers: itemsOf(typeStatus),
  })
  async types(@CurrentUser() user: User): Promise<Items<EntryTypeStatus>> {
    return { items: await listEntryTypes(this.library.store, user.id) };
  }

  @Get('entry-types/:type/entries')
  @Route({
    role: 'listener',
    summary: 'The entries of one type; import errors are for admins',
    answers: itemsOf(entrySchema).extend({ nextCursor: z.string().nullable() }),
  })
  list(
    @CurrentUser() user: User,
    @Param('type', { schema: z.string() }) name: string,
    @Query({ schema: entryPaging }) paging: z.infer<typeof entryPaging>,
  ): Promise<EntryPage> {
    const type = entryTypeNamed(name);
    if (!hasRole(user, roleToList(type))) {
      throw new LedgerlineError(
        'forbidden',
        `Entries of the type ${type} are shown only to an admin. Ask one.`,
      );
    }
    return listEntries(this.library.store, type, paging, user.id);
  }

  @Get('entries/:id')
  @Route({
    role: 'listener',
    summary: "A track's description, image and other details",
    answers: entrySchema,
  })
  get(@CurrentUser() user: User, @Param('id', { schema: z.string() }) id: string): Promise<Entry> {
    return getEntry(this.library.store, id, user.id);
  }
}
