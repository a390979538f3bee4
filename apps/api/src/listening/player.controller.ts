import type { Caller, FlatQueue } from '@ledgerline/domain';
import {
  getPlayQueue,
  getTracks,
  LIBRARY,
  mixFrom,
  savePlayPosition,
  savePlayQueue,
  sourceTracks,
} from '@ledgerline/library';
import type { Library, QueueStamp, SourceTracks, Track } from '@ledgerline/library';
import { openStation } from '@ledgerline/transfer';
import { Body, Controller, Get, Inject, Post, Put, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, pageSize, PathPart, type Items } from '../http/schemas';
import { trackSchema } from '../tracks/track-schemas';
import {
  newPosition,
  newQueue,
  playSource,
  queueOutcome,
  savedQueue,
  trackIds,
  tracksOfSource,
} from './player-schemas';

@Controller('api/player')
export class PlayerController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(getPlayQueue, 'Your queue and position, as last saved', { answers: savedQueue })
  async get(@SignedIn() caller: Caller): Promise<{ queue: (FlatQueue & QueueStamp) | null }> {
    const found = await getPlayQueue(this.library, caller);
    if (!found) return { queue: null };
    const { tracks, ...rest } = found;
    return { queue: { trackIds: tracks.map(({ id }) => id), ...rest } };
  }

  @Put()
  @Route(savePlayQueue, 'Save your queue and position', { answers: queueOutcome })
  save(
    @SignedIn() caller: Caller,
    @Body({ schema: newQueue }) queue: z.infer<typeof newQueue>,
  ): Promise<z.infer<typeof queueOutcome>> {
    return savePlayQueue(this.library, caller, queue);
  }

  @Put('position')
  @Route(savePlayPosition, 'Save the position alone', {
    answers: z.object({ saved: z.boolean().describe('False if the queue has another revision by now') }),
  })
  async savePosition(
    @SignedIn() caller: Caller,
    @Body({ schema: newPosition }) { revision, positionMs }: z.infer<typeof newPosition>,
  ): Promise<{ saved: boolean }> {
    return { saved: await savePlayPosition(this.library, caller, revision, positionMs) };
  }

  @Post('source')
  @Route(sourceTracks, 'The ids of all that a list, a query or a playlist would play', {
    answers: tracksOfSource,
  })
  source(
    @SignedIn() caller: Caller,
    @Body({ schema: playSource }) source: z.infer<typeof playSource>,
  ): Promise<SourceTracks> {
    return sourceTracks(this.library, caller, source);
  }

  @Post('tracks')
  @Route(getTracks, 'The tracks that have these ids', { answers: itemsOf(trackSchema) })
  async tracks(
    @SignedIn() caller: Caller,
    @Body({ schema: trackIds }) body: z.infer<typeof trackIds>,
  ): Promise<Items<Track>> {
    return { items: await getTracks(this.library, caller, body.trackIds) };
  }

  @Get('mix/:id')
  @Route(mixFrom, 'A song, or one by an artist, and then songs like it', { answers: itemsOf(trackSchema) })
  async mix(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: z.object({ limit: pageSize }) }) { limit }: { limit: number },
  ): Promise<Items<Track>> {
    return { items: await mixFrom(this.library, caller, id, limit) };
  }

  @Get('stations/:id')
  @Route(openStation, "A station's streams, to be tried in turn", { answers: itemsOf(z.string()) })
  async streams(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Items<string>> {
    return { items: await openStation(this.library, caller, id) };
  }
}
