import type { Caller } from '@ledgerline/domain';
import { LIBRARY, rebuildLibrary, trackHistory, undoBatch, verifyLibrary } from '@ledgerline/library';
import type { HistoryLine, Library, UndoOutcome, Verification } from '@ledgerline/library';
import { Body, Controller, Get, Inject, Post } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart, type Items } from '../http/schemas';

const line = z.object({
  position: z.int(),
  stream: z.string(),
  type: z.string(),
  at: z.string(),
  actor: z.string().describe("A user's name, `scanner` or `sheet`"),
  batch: z.string(),
  data: z.looseObject({}),
});

const undoRequest = z.strictObject({
  force: z.boolean().default(false).describe('Also overwrite values that were changed again since'),
  trackIds: z.array(z.string()).min(1).max(10_000).optional().describe('Reverse it on these tracks only'),
});

const undoOutcome = z.object({
  batch: z.string().describe('Undo this one to redo'),
  tracksChanged: z.int(),
  playlistsChanged: z.int(),
  kept: z.array(z.object({ trackId: z.string(), field: z.string() })),
  keptInPlaylists: z.array(z.object({ playlistId: z.string(), field: z.string() })),
});

const verification = z.object({
  ok: z.boolean(),
  events: z.int(),
  logFaults: z.array(z.string()),
  differences: z.array(z.string()),
}) satisfies z.ZodType<Verification>;

@Controller('api')
export class HistoryController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('tracks/:id/history')
  @Route(trackHistory, "A track's events, oldest first", { answers: itemsOf(line) })
  async ofTrack(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Items<HistoryLine>> {
    return { items: await trackHistory(this.library, caller, id) };
  }

  @Post('batches/:batch/undo')
  @Route(undoBatch, 'Reverse a batch with new events. Changes to shared metadata need an editor', {
    answers: undoOutcome,
  })
  undo(
    @SignedIn() caller: Caller,
    @PathPart('batch') batch: string,
    @Body({ schema: undoRequest }) { force, trackIds }: z.infer<typeof undoRequest>,
  ): Promise<UndoOutcome> {
    return undoBatch(this.library, caller, batch, force, trackIds);
  }

  @Post('rebuild')
  @Route(rebuildLibrary, 'Recreate the read models from the log', { answers: z.object({ events: z.int() }) })
  rebuild(@SignedIn() caller: Caller): Promise<{ events: number }> {
    return rebuildLibrary(this.library, caller);
  }

  @Post('verify')
  @Route(verifyLibrary, 'Check the read models against the log', { answers: verification })
  verify(@SignedIn() caller: Caller): Promise<Verification> {
    return verifyLibrary(this.library, caller);
  }
}
