import { unavailable, type Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { writeTags, type TagWriteReport } from '@ledgerline/upkeep';
import { Body, Controller, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { hintSchema } from '../http/problems';

const writeRequest = z.strictObject({
  q: z.string().optional().describe('A query; every song unless given'),
  dryRun: z.boolean().optional(),
});

const value = z.union([z.string(), z.number(), z.boolean()]).nullable();
const reportSchema = z.object({
  dryRun: z.boolean(),
  written: z.int(),
  refused: z.int(),
  unchanged: z.int(),
  files: z.array(
    z.object({
      trackId: z.string(),
      location: z.string(),
      changes: z.array(z.object({ field: z.string(), from: value, to: value })),
      refusal: z.string().nullable().describe('Why the file was left as it is'),
      hint: hintSchema,
    }),
  ),
});

@Controller('api/tags')
export class TagWritingController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
  ) {}

  @Post('write')
  @Route(writeTags, "Put the library's edits into local files, and answer when done", {
    answers: reportSchema,
  })
  async write(
    @SignedIn() caller: Caller,
    @Body({ schema: writeRequest }) { q, dryRun }: z.infer<typeof writeRequest>,
  ): Promise<TagWriteReport> {
    try {
      return await writeTags(this.library, caller, { query: q, dryRun, signal: this.stopping });
    } catch (error) {
      if (!this.stopping.aborted) throw error;
      throw unavailable('The server is stopping. Ask again to write the remaining files.');
    }
  }
}
