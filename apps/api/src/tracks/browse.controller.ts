import { FACET_FIELDS, formatSelection, parseSelection, selectionSchema } from '@ledgerline/domain';
import type { Caller, FacetField, Selection } from '@ledgerline/domain';
import { browseFacet, browseFolders, LIBRARY, totalTracks } from '@ledgerline/library';
import type { FacetPage, Folder, Library, Totals } from '@ledgerline/library';
import { Controller, Get, Inject, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, type Items } from '../http/schemas';
import { filterOf, filterQuery, trackQuery } from './track-schemas';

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
  @Route(browseFacet, 'Count the matching tracks by genre, artist or album', { answers: facetPage })
  facet(
    @SignedIn() caller: Caller,
    @Param('field', { schema: z.enum(FACET_FIELDS) }) field: FacetField,
    @Query({ schema: trackQuery }) query: z.infer<typeof trackQuery>,
  ): Promise<FacetPage> {
    return browseFacet(this.library, caller, field, filterOf(query), query.limit, query.cursor);
  }

  @Get('totals')
  @Route(totalTracks, 'The number, length and size of the matching tracks', { answers: totals })
  totals(@SignedIn() caller: Caller, @Query({ schema: filterQuery }) query: FilterQuery): Promise<Totals> {
    return totalTracks(this.library, caller, filterOf(query));
  }

  @Get('folders')
  @Route(browseFolders, 'The sources, or the folders directly under one', { answers: itemsOf(folder) })
  async folders(
    @SignedIn() caller: Caller,
    @Query({ schema: filterQuery }) query: FilterQuery,
  ): Promise<Items<Folder>> {
    return { items: await browseFolders(this.library, caller, filterOf(query)) };
  }

  @Get('selection')
  @Route('listener', 'Read a query into its JSON form, and spell it out again', {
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
