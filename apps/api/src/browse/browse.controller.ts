import { FACET_FIELDS, formatSelection, parseSelection, selectionSchema } from '@ledgerline/domain';
import type { FacetField, Selection, User } from '@ledgerline/domain';
import { browseFacet, browseFolders, LIBRARY, totalTracks } from '@ledgerline/library';
import type { Folder, Library } from '@ledgerline/library';
import type { FacetPage, Totals } from '@ledgerline/store';
import { Controller, Get, Inject, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import { filterOf, filterQuery, trackQuery } from '../tracks/track-schemas';

type FilterQuery = z.infer<typeof filterQuery>;

const totals = z.object({
  trackCount: z.int(),
  durationMs: z.int(),
  size: z.int(),
}) satisfies z.ZodType<Totals>;

const folder = totals.extend({
  name: z.string(),
  folder: z.string().describe('The `folder` that lists its subfolders here, and its tracks in /api/tracks'),
}) satisfies z.ZodType<Folder>;

const facetPage = itemsOf(z.object({ value: z.string().nullable(), trackCount: z.int() })).extend({
  nextCursor: z.string().nullable(),
}) satisfies z.ZodType<FacetPage>;

@Controller('api')
export class BrowseController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('facets/:field')
  @Route({
    role: 'listener',
    summary: 'Count the matching tracks by genre, artist or album',
    answers: facetPage,
  })
  facet(
    @CurrentUser() user: User,
    @Param('field', { schema: z.enum(FACET_FIELDS) }) field: FacetField,
    @Query({ schema: trackQuery }) query: z.infer<typeof trackQuery>,
  ): Promise<FacetPage> {
    return browseFacet(this.library.store, field, filterOf(query, user.id), query.limit, query.cursor);
  }

  @Get('totals')
  @Route({ role: 'listener', summary: 'The number, length and size of the matching tracks', answers: totals })
  totals(@CurrentUser() user: User, @Query({ schema: filterQuery }) query: FilterQuery): Promise<Totals> {
    return totalTracks(this.library.store, filterOf(query, user.id));
  }

  @Get('folders')
  @Route({
    role: 'listener',
    summary: 'The sources, or the folders directly under one',
    answers: itemsOf(folder),
  })
  async folders(
    @CurrentUser() user: User,
    @Query({ schema: filterQuery }) query: FilterQuery,
  ): Promise<Items<Folder>> {
    return { items: await browseFolders(this.library.store, filterOf(query, user.id)) };
  }

  @Get('selection')
  @Route({
    role: 'listener',
    summary: 'Read a query into its JSON form, and spell it out again',
    answers: z.object({ query: z.string(), selection: selectionSchema }),
  })
  selection(@Query({ schema: z.object({ q: z.string() }) }) { q }: { q: string }): {
    query: string;
    selection: Selection;
  } {
    const selection = parseSelection(q);
    return { query: formatSelection(selection), selection };
  }
}
