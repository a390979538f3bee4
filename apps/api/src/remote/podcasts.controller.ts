import type { Caller } from '@ledgerline/domain';
import { JOB_QUEUE, LIBRARY, type Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import {
  exportOpml,
  getPodcast,
  importOpml,
  listEpisodes,
  listPodcasts,
  refreshPodcast,
  requestPodcastRefresh,
  subscribePodcast,
  unsubscribePodcast,
} from '@ledgerline/sources';
import type { Episode, FeedRefresh, LibraryItemPage, OpmlSummary, Podcast } from '@ledgerline/sources';
import { Body, Controller, Delete, Get, Inject, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiResponse } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { STOPPING } from '../http/listening';
import { hintSchema } from '../http/problems';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import { libraryItemPaging, libraryItemSchema } from './entries.controller';

const OPML_TYPE = 'text/x-opml';
const text = z.string().nullable();
export const podcast = libraryItemSchema.extend({
  episodes: z.int(),
  checkedAt: text,
  hint: hintSchema,
}) satisfies z.ZodType<Podcast>;
export const episode = libraryItemSchema.extend({
  positionMs: z.int().nullable().describe('Where you stopped'),
  playCount: z.int(),
}) satisfies z.ZodType<Episode>;
const refreshed = z.object({
  id: z.string(),
  title: text,
  added: z.int(),
  updated: z.int(),
  error: text,
  hint: hintSchema,
}) satisfies z.ZodType<FeedRefresh>;
const opmlSummary = z.object({
  added: z.int(),
  unchanged: z.int(),
  skipped: z.array(z.string()),
}) satisfies z.ZodType<OpmlSummary>;
const newPodcast = z.strictObject({ url: z.string().describe('The address of an RSS or Atom feed') });
const episodeQuery = libraryItemPaging.extend({ feed: z.string().optional().describe("A podcast's id") });

@Controller('api')
export class PodcastsController {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
  ) {}

  @Get('podcasts')
  @Route(listPodcasts, 'Every podcast, with how its last refresh went', { answers: itemsOf(podcast) })
  async list(@SignedIn() caller: Caller): Promise<Items<Podcast>> {
    return { items: await listPodcasts(this.library, caller) };
  }

  @Post('podcasts')
  @Route(subscribePodcast, 'Fetch a feed and subscribe to it', { status: 201, answers: podcast })
  @ApiResponse({
    status: 200,
    description: 'The podcast that has the address already',
    standardSchema: podcast,
  })
  async subscribe(
    @SignedIn() caller: Caller,
    @Body({ schema: newPodcast }) { url }: z.infer<typeof newPodcast>,
    @Res() response: Response,
  ): Promise<void> {
    const outcome = await subscribePodcast(this.library, caller, url, this.stopping);
    response.status(outcome.isNew ? 201 : 200).json(outcome.podcast);
  }

  @Post('podcasts/refresh')
  @Route(requestPodcastRefresh, 'Ask a scanner worker to refresh every podcast', {
    status: 202,
    answers: z.object({ jobId: z.string() }),
  })
  refreshAll(@SignedIn() caller: Caller): Promise<{ jobId: string }> {
    return requestPodcastRefresh(this.library, caller, this.queue);
  }

  @Get('podcasts/opml')
  @Route(exportOpml, 'The subscriptions as OPML', { produces: OPML_TYPE })
  async exportOpml(@SignedIn() caller: Caller, @Res() response: Response): Promise<void> {
    const opml = await exportOpml(this.library, caller);
    response.attachment('podcasts.opml').type(OPML_TYPE).send(opml);
  }

  @Post('podcasts/opml')
  @Route(importOpml, 'Subscribe to the feeds of an OPML file', { answers: opmlSummary })
  @ApiConsumes(OPML_TYPE)
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  importOpml(@SignedIn() caller: Caller, @Req() { body }: Request): Promise<OpmlSummary> {
    return importOpml(this.library, caller, Buffer.isBuffer(body) ? body : Buffer.alloc(0));
  }

  @Get('podcasts/:id')
  @Route(getPodcast, 'One podcast', { answers: podcast })
  get(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Podcast> {
    return getPodcast(this.library, caller, id);
  }

  @Post('podcasts/:id/refresh')
  @Route(refreshPodcast, 'Refresh one podcast now', { answers: refreshed })
  refresh(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<FeedRefresh> {
    return refreshPodcast(this.library, caller, id, this.stopping);
  }

  @Delete('podcasts/:id')
  @Route(unsubscribePodcast, 'Unsubscribe, and forget the episodes', { status: 204 })
  async unsubscribe(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    await unsubscribePodcast(this.library, caller, id);
  }

  @Get('episodes')
  @Route(listEpisodes, 'The episodes of one podcast or of all, newest first', {
    answers: itemsOf(episode).extend({ nextCursor: text }),
  })
  episodes(
    @SignedIn() caller: Caller,
    @Query({ schema: episodeQuery }) query: z.infer<typeof episodeQuery>,
  ): Promise<LibraryItemPage<Episode>> {
    return listEpisodes(this.library, caller, query);
  }
}
