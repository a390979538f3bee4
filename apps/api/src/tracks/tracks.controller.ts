import type { Actor, User } from '@ledgerline/domain';
import { editTrack, findTracks, getTrack, LIBRARY } from '@ledgerline/library';
import type { Library, Track, TrackPage } from '@ledgerline/library';
import { Body, Controller, Get, Inject, Param, Patch, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { CurrentActor, CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { filterOf, trackEdit, trackPage, trackListQuery, trackSchema, trackSearch } from './track-schemas';

const BATCH_HEADER = 'X-Ledgerline-Batch';

@Controller('api')
export class TracksController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('tracks')
  @Route({ role: 'listener', summary: 'Find tracks, a page at a time', answers: trackPage })
  list(
    @CurrentUser() user: User,
    @Query({ schema: trackListQuery }) query: z.infer<typeof trackListQuery>,
  ): Promise<TrackPage> {
    const filter = { ...filterOf(query, user.id), subfolders: query.subfolders };
    return findTracks(this.library.store, filter, query.limit, query.cursor, query.offset);
  }

  @Post('tracks/search')
  @Route({ role: 'listener', summary: 'Find tracks by a selection in its JSON form', answers: trackPage })
  search(
    @CurrentUser() user: User,
    @Body({ schema: trackSearch }) body: z.infer<typeof trackSearch>,
  ): Promise<TrackPage> {
    const { selection, all, limit, cursor, offset } = body;
    const filter = { selection, includeMissing: all, userId: user.id };
    return findTracks(this.library.store, filter, limit, cursor, offset);
  }

  @Get('tracks/:id')
  @Route({ role: 'listener', summary: 'One track', answers: trackSchema })
  get(@CurrentUser() user: User, @Param('id', { schema: z.string() }) id: string): Promise<Track> {
    return getTrack(this.library.store, id, user.id);
  }

  @Patch('tracks/:id')
  @Route({
    role: 'editor',
    summary: 'Edit the fields given; answers once the event is durable',
    answers: trackSchema,
    headers: {
      [BATCH_HEADER]: {
        description: 'The batch to undo. Absent when nothing changed.',
        schema: { type: 'string' },
      },
    },
  })
  async edit(
    @CurrentActor() actor: Actor,
    @Param('id', { schema: z.string() }) id: string,
    @Body({ schema: trackEdit }) fields: z.infer<typeof trackEdit>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Track> {
    const { track, batch } = await editTrack(this.library.store, actor, id, fields);
    if (batch !== null) response.set(BATCH_HEADER, batch);
    return track;
  }
}
