import type { Caller } from '@ledgerline/domain';
import { bulkEdit, LIBRARY } from '@ledgerline/library';
import type { BulkEditOutcome, Library, TrackSummary } from '@ledgerline/library';
import { exportLibrary, listTrash, prune, restoreTrack, trashTrack } from '@ledgerline/upkeep';
import type { PruneOutcome, TrashedTrack, TrashOutcome } from '@ledgerline/upkeep';
import { Body, Controller, Get, Inject, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { sendChunks, STOPPING, untilClosed } from '../http/listening';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import {
  bulkEditOutcome,
  bulkEditRequest,
  exportQuery,
  pruneOutcome,
  pruneRequest,
  trackSummary,
  trashedTrack,
  trashOutcome,
  trashQuery,
} from './upkeep-schemas';

const EXPORT_TYPES = { jsonl: 'application/x-ndjson', csv: 'text/csv' };

@Controller('api')
export class UpkeepController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly signal: AbortSignal,
  ) {}

  @Post('bulk-edit')
  @Route(bulkEdit, 'Edit many tracks as one batch, or preview that', { answers: bulkEditOutcome })
  bulkEdit(
    @SignedIn() caller: Caller,
    @Body({ schema: bulkEditRequest }) { all, ...request }: z.infer<typeof bulkEditRequest>,
  ): Promise<BulkEditOutcome> {
    return bulkEdit(this.library, caller, { ...request, includeMissing: all });
  }

  @Post('tracks/:id/trash')
  @Route(trashTrack, "Move a track's file to the trash", { answers: trashOutcome })
  trash(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: trashQuery }) { merge }: z.infer<typeof trashQuery>,
  ): Promise<TrashOutcome> {
    return trashTrack(this.library, caller, id, { merge, signal: this.signal });
  }

  @Post('tracks/:id/restore')
  @Route(restoreTrack, "Take a track's file out of the trash", { answers: trackSummary })
  restore(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<TrackSummary> {
    return restoreTrack(this.library, caller, id, { signal: this.signal });
  }

  @Get('trash')
  @Route(listTrash, 'The tracks in the trash, the newest first', { answers: itemsOf(trashedTrack) })
  async listTrash(@SignedIn() caller: Caller): Promise<Items<TrashedTrack>> {
    return { items: await listTrash(this.library, caller) };
  }

  @Post('prune')
  @Route(prune, 'Forget missing tracks for good', { answers: pruneOutcome })
  prune(
    @SignedIn() caller: Caller,
    @Body({ schema: pruneRequest }) request: z.infer<typeof pruneRequest>,
  ): Promise<PruneOutcome> {
    return prune(this.library, caller, { ...request, signal: this.signal });
  }

  @Get('export')
  @Route(exportLibrary, "The whole library as JSON Lines or CSV, with the caller's ratings and plays", {
    produces: EXPORT_TYPES.jsonl,
  })
  async export(
    @SignedIn() caller: Caller,
    @Query({ schema: exportQuery }) { format }: z.infer<typeof exportQuery>,
    @Res() response: Response,
  ): Promise<void> {
    const signal = untilClosed(response, this.signal);
    const { text } = await exportLibrary(this.library, caller, format);
    response.writeHead(200, {
      'Content-Type': `${EXPORT_TYPES[format]}; charset=utf-8`,
      'Content-Disposition': `attachment; filename="library.${format}"`,
      'Cache-Control': 'private, no-store',
    });
    await sendChunks(response, text, signal);
    // A broken connection tells the client that it has only a part.
    if (signal.aborted) response.destroy();
    else response.end();
  }
}
