import type { Actor } from '@ledgerline/domain';
import { editTrack, findTracks, getTrack, LIBRARY } from '@ledgerline/library';
import type { Library, Track, TrackPage } from '@ledgerline/library';
import { listAlbums, listArtists } from '@ledgerline/store';
import type { Album, Artist } from '@ledgerline/store';
import { Body, Controller, Get, Inject, Param, Patch, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { CurrentActor } from '../access/access';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import { albumSchema, artistSchema, trackEdit, trackPage, trackQuery, trackSchema } from './track-schemas';

const BATCH_HEADER = 'X-Ledgerline-Batch';

@Controller('api')
export class TracksController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('tracks')
  @Route({ role: 'listener', summary: 'Find tracks, a page at a time', answers: trackPage })
  list(@Query({ schema: trackQuery }) query: z.infer<typeof trackQuery>): Promise<TrackPage> {
    const { q, sort, folder, exact, ignoreCase, all, limit, cursor } = query;
    const filter = {
      query: q,
      sort,
      folder,
      whole: exact,
      caseSensitive: exact && !ignoreCase,
      includeMissing: all,
    };
    return findTracks(this.library.store, filter, limit, cursor);
  }

  @Get('tracks/:id')
  @Route({ role: 'listener', summary: 'One track', answers: trackSchema })
  get(@Param('id', { schema: z.string() }) id: string): Promise<Track> {
    return getTrack(this.library.store, id);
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

  @Get('albums')
  @Route({ role: 'listener', summary: 'Every album, in shelf order', answers: itemsOf(albumSchema) })
  async albums(): Promise<Items<Album>> {
    return { items: await listAlbums(this.library.store) };
  }

  @Get('artists')
  @Route({ role: 'listener', summary: 'Every credited artist, by name', answers: itemsOf(artistSchema) })
  async artists(): Promise<Items<Artist>> {
    return { items: await listArtists(this.library.store) };
  }
}
