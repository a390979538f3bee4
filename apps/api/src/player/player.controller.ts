import { LedgerlineError } from '@ledgerline/domain';
import type { FlatQueue, User } from '@ledgerline/domain';
import {
  getPlayQueue,
  getTrack,
  LIBRARY,
  savePlayPosition,
  savePlayQueue,
  sourceTracks,
  viewTracks,
} from '@ledgerline/library';
import type { Library, QueueStamp, SourceTracks, Track } from '@ledgerline/library';
import { stationStreams } from '@ledgerline/transfer';
import { Body, Controller, Get, Inject, Param, Post, Put } from '@nestjs/common';
import { z } from 'zod';
import { CurrentUser } from '../access/access';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import { trackSchema } from '../tracks/track-schemas';
import {
  newPosition,
  newQueue,
  playSource,
  queueStamp,
  savedQueue,
  trackIds,
  tracksOfSource,
} from './player-schemas';

@Controller('api/player')
export class PlayerController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route({ role: 'listener', summary: 'Your queue and position, as last saved', answers: savedQueue })
  async get(@CurrentUser() user: User): Promise<{ queue: (FlatQueue & QueueStamp) | null }> {
    const found = await getPlayQueue(this.library.store, user.id);
    if (!found) return { queue: null };
    const { tracks, ...rest } = found;
    return { queue: { trackIds: tracks.map(({ id }) => id), ...rest } };
  }

  @Put()
  @Route({ role: 'listener', summary: 'Save your queue and position', answers: queueStamp })
  save(
    @CurrentUser() user: User,
    @Body({ schema: newQueue }) queue: z.infer<typeof newQueue>,
  ): Promise<QueueStamp> {
    return savePlayQueue(this.library.store, user.id, queue);
  }

  @Put('position')
  @Route({
    role: 'listener',
    summary: 'Save the position alone',
    answers: z.object({ saved: z.boolean().describe('False if the queue has another revision by now') }),
  })
  async savePosition(
    @CurrentUser() user: User,
    @Body({ schema: newPosition }) { revision, positionMs }: z.infer<typeof newPosition>,
  ): Promise<{ saved: boolean }> {
    return { saved: await savePlayPosition(this.library.store, user.id, revision, positionMs) };
  }

  @Post('source')
  @Route({
    role: 'listener',
    summary: 'The ids of all that a list, a query or a playlist would play',
    answers: tracksOfSource,
  })
  source(
    @CurrentUser() user: User,
    @Body({ schema: playSource }) source: z.infer<typeof playSource>,
  ): Promise<SourceTracks> {
    return sourceTracks(this.library.store, user.id, source);
  }

  @Post('tracks')
  @Route({ role: 'listener', summary: 'The tracks that have these ids', answers: itemsOf(trackSchema) })
  async tracks(
    @CurrentUser() user: User,
    @Body({ schema: trackIds }) body: z.infer<typeof trackIds>,
  ): Promise<Items<Track>> {
    return { items: await viewTracks(this.library.store, body.trackIds, user.id) };
  }

  @Get('stations/:id')
  @Route({
    role: 'listener',
    summary: "A station's streams, to be tried in turn",
    answers: itemsOf(z.string()),
  })
  async streams(
    @CurrentUser() user: User,
    @Param('id', { schema: z.string() }) id: string,
  ): Promise<Items<string>> {
    const { type, location } = await getTrack(this.library.store, id, user.id);
    if (type !== 'radio')
      throw new LedgerlineError('not-found', 'That is no station. /api/stations lists them.');
    return { items: await stationStreams(this.library.store, location) };
  }
}
