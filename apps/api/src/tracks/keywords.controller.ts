import { MAX_KEYWORD_LENGTH, type Caller } from '@ledgerline/domain';
import { editKeywords, LIBRARY, listKeywords } from '@ledgerline/library';
import type { KeywordCount, KeywordsOutcome, Library } from '@ledgerline/library';
import { Body, Controller, Get, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, type Items } from '../http/schemas';

const MAX_TRACKS_AT_ONCE = 1000;
const MAX_KEYWORDS_AT_ONCE = 100;

const keywords = z.array(z.string().max(MAX_KEYWORD_LENGTH)).max(MAX_KEYWORDS_AT_ONCE).optional();

const keywordChange = z.strictObject({
  trackIds: z.array(z.string()).min(1).max(MAX_TRACKS_AT_ONCE),
  add: keywords,
  remove: keywords,
});

const outcome = itemsOf(z.object({ trackId: z.string(), keywords: z.array(z.string()) })).extend({
  batch: z.string().nullable().describe('The batch to undo; null when nothing changed'),
}) satisfies z.ZodType<KeywordsOutcome>;

const keywordCount = z.object({ keyword: z.string(), trackCount: z.int() }) satisfies z.ZodType<KeywordCount>;

@Controller('api/keywords')
export class KeywordsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(listKeywords, 'Every keyword in use, by name', { answers: itemsOf(keywordCount) })
  async list(@SignedIn() caller: Caller): Promise<Items<KeywordCount>> {
    return { items: await listKeywords(this.library, caller) };
  }

  @Post()
  @Route(editKeywords, 'Add keywords to tracks, or remove them', { answers: outcome })
  change(
    @SignedIn() caller: Caller,
    @Body({ schema: keywordChange }) { trackIds, ...change }: z.infer<typeof keywordChange>,
  ): Promise<KeywordsOutcome> {
    return editKeywords(this.library, caller, trackIds, change);
  }
}
