import type { Caller } from '@ledgerline/domain';
import { editTrack, findTracks, LIBRARY, openTrack } from '@ledgerline/library';
import type { Library, Track, TrackPage } from '@ledgerline/library';
import { Body, Controller, Get, Inject, Patch, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { PathPart } from '../http/schemas';
import { filterOf, trackEdit, trackListQuery, trackPage, trackSchema, trackSearch } from './track-schemas';

const BATCH_HEADER = 'X-Ledgerline-Batch';

@Controller('api')
export class TracksController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('tracks')
  @Route(findTracks, 'Find tracks, a page at a time', { answers: trackPage })
  list(
    @SignedIn() caller: Caller,
    @Query({ schema: trackListQuery }) query: z.infer<typeof trackListQuery>,
  ): Promise<TrackPage> {
    const filter = { ...filterOf(query), subfolders: query.subfolders };
    return findTracks(this.library, caller, filter, query.limit, query.cursor, query.offset);
  }

  @Post('tracks/search')
  @Route(findTracks, 'Find tracks by a selection in its JSON form', { answers: trackPage })
  search(
    @SignedIn() caller: Caller,
    @Body({ schema: trackSearch }) body: z.infer<typeof trackSearch>,
  ): Promise<TrackPage> {
    const { selection, all, limit, cursor, offset } = body;
    const filter = { selection, includeMissing: all };
    return findTracks(this.library, caller, filter, limit, cursor, offset);
  }

  @Get('tracks/:id')
  @Route(openTrack, 'One track', { answers: trackSchema })
  get(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Track> {
    return openTrack(this.library, caller, id);
  }

  @Patch('tracks/:id')
  @Route(editTrack, 'Edit the fields given; answers once the event is durable', {
    answers: trackSchema,
    headers: {
      [BATCH_HEADER]: {
        description: 'The batch to undo. Absent when nothing changed.',
        schema: { type: 'string' },
      },
    },
  })
  async edit(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: trackEdit }) fields: z.infer<typeof trackEdit>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Track> {
    const { track, batch } = await editTrack(this.library, caller, id, fields);
    if (batch !== null) response.set(BATCH_HEADER, batch);
    return track;
  }
}
