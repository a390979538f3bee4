import { DEFAULT_DUPLICATE_SECONDS, DUPLICATE_REASONS, SONG_MATCHES, type Caller } from '@ledgerline/domain';
import { LIBRARY, merge, type Library, type MergeOutcome } from '@ledgerline/library';
import {
  findDuplicates,
  listMergedCopies,
  listSuccessors,
  mergeDuplicates,
  viewDuplicates,
} from '@ledgerline/upkeep';
import type { DuplicateGroup, MergedCopy, MergedDuplicates, MissingSongs } from '@ledgerline/upkeep';
import { Body, Controller, Get, Inject, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, pageSize, PathPart, type Items } from '../http/schemas';
import { trackSchema } from '../tracks/track-schemas';
import { dryRun, trackSummary, trackUse } from './upkeep-schemas';

const duplicatesQuery = z.object({
  seconds: z.coerce
    .number()
    .min(0)
    .default(DEFAULT_DUPLICATE_SECONDS)
    .describe('How far the lengths of one song may differ'),
  limit: pageSize,
  cursor: z
    .string()
    .regex(/^\d{1,9}$/, 'give the nextCursor of the page before')
    .optional(),
});

const duplicateGroup = z.object({
  reason: z.enum(DUPLICATE_REASONS),
  tracks: z.array(trackSchema.extend(trackUse)).describe('The best copy first'),
}) satisfies z.ZodType<DuplicateGroup>;

const duplicatesPage = itemsOf(duplicateGroup).extend({
  total: z.int(),
  nextCursor: z.string().nullable(),
});

const batch = z.string().nullable().describe('The batch to undo; null when nothing was merged');

const mergeRequest = z.strictObject({ otherIds: z.array(z.string()).min(1).max(1000) });

const mergeOutcome = z.object({ track: trackSchema, batch }) satisfies z.ZodType<MergeOutcome>;

const duplicatesRequest = z.strictObject({
  trackIds: z
    .array(z.string())
    .max(1000)
    .optional()
    .describe('One track of each group. Give these or `albumId`'),
  albumId: z.string().optional(),
  seconds: z.number().min(0).optional(),
  dryRun,
});

const mergedDuplicates = z.object({
  dryRun: z.boolean(),
  groups: z.array(duplicateGroup).describe('As they were before the merge, the kept track first'),
  batch,
}) satisfies z.ZodType<MergedDuplicates>;

const mergedCopy = trackSummary.extend({ keptId: z.string() }) satisfies z.ZodType<MergedCopy>;

const missingSongs = itemsOf(
  z.object({
    track: trackSchema,
    successors: z
      .array(z.object({ track: trackSchema, match: z.enum(SONG_MATCHES) }))
      .describe('The likeliest first'),
  }),
).extend({ total: z.int() }) satisfies z.ZodType<MissingSongs>;

@Controller('api')
export class MergingController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Post('tracks/:id/merge')
  @Route(merge, "Merge other tracks into this one, with everybody's ratings, plays and playlist places", {
    answers: mergeOutcome,
  })
  merge(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: mergeRequest }) { otherIds }: z.infer<typeof mergeRequest>,
  ): Promise<MergeOutcome> {
    return merge(this.library, caller, id, otherIds);
  }

  @Get('successors')
  @Route(listSuccessors, 'Missing songs, each with the tracks that may continue it', {
    answers: missingSongs,
  })
  successors(
    @SignedIn() caller: Caller,
    @Query({ schema: z.object({ limit: pageSize }) }) { limit }: { limit: number },
  ): Promise<MissingSongs> {
    return listSuccessors(this.library, caller, limit);
  }

  @Get('duplicates')
  @Route(findDuplicates, 'Likely doubles in groups, a page at a time', { answers: duplicatesPage })
  async duplicates(
    @SignedIn() caller: Caller,
    @Query({ schema: duplicatesQuery }) { seconds, limit, cursor }: z.infer<typeof duplicatesQuery>,
  ): Promise<Items<DuplicateGroup> & { total: number; nextCursor: string | null }> {
    const sets = await findDuplicates(this.library, caller, seconds);
    const end = Number(cursor ?? 0) + limit;
    return {
      items: await viewDuplicates(this.library, caller, sets.slice(end - limit, end)),
      total: sets.length,
      nextCursor: end < sets.length ? String(end) : null,
    };
  }

  @Post('duplicates/merge')
  @Route(mergeDuplicates, 'Keep the best copy of some songs or of an album, and merge the others', {
    answers: mergedDuplicates,
  })
  mergeDuplicates(
    @SignedIn() caller: Caller,
    @Body({ schema: duplicatesRequest }) request: z.infer<typeof duplicatesRequest>,
  ): Promise<MergedDuplicates> {
    return mergeDuplicates(this.library, caller, request);
  }

  @Get('duplicates/merged')
  @Route(listMergedCopies, 'The merged copies whose files are still there', { answers: itemsOf(mergedCopy) })
  async mergedCopies(@SignedIn() caller: Caller): Promise<Items<MergedCopy>> {
    return { items: await listMergedCopies(this.library, caller) };
  }
}
