import { NAME_KINDS, type Caller, type NearName } from '@ledgerline/domain';
import { findNearNames, LIBRARY, type Library } from '@ledgerline/library';
import { searchNames, type NamesFound } from '@ledgerline/sources';
import { Controller, Get, Inject, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { albumSchema, artistSchema } from '../albums/album-schemas';
import { itemsOf, type Items } from '../http/schemas';
import { episode, podcast } from '../remote/podcasts.controller';

const wordsQuery = z.object({ q: z.string().describe('Plain words') });
const searchQuery = wordsQuery.extend({
  limit: z.coerce.number().int().min(1).max(100).default(12).describe('Of each kind'),
});

const found = z.object({
  artists: z.array(artistSchema),
  albums: z.array(albumSchema),
  podcasts: z.array(podcast),
  episodes: z.array(episode),
}) satisfies z.ZodType<NamesFound>;

const nearName = z.object({ kind: z.enum(NAME_KINDS), name: z.string() }) satisfies z.ZodType<NearName>;

@Controller('api/search')
export class SearchController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(searchNames, 'The artists, albums, podcasts and episodes that words find, the best first', {
    answers: found,
  })
  search(
    @SignedIn() caller: Caller,
    @Query({ schema: searchQuery }) { q, limit }: z.infer<typeof searchQuery>,
  ): Promise<NamesFound> {
    return searchNames(this.library, caller, q, limit);
  }

  @Get('near-names')
  @Route(findNearNames, 'The names that words which found nothing may have been meant for', {
    answers: itemsOf(nearName),
  })
  async nearNames(
    @SignedIn() caller: Caller,
    @Query({ schema: wordsQuery }) { q }: z.infer<typeof wordsQuery>,
  ): Promise<Items<NearName>> {
    return { items: await findNearNames(this.library, caller, q) };
  }
}
