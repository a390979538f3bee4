import { MAX_RATING, MAX_RESUME_POSITION_MS, type Caller } from '@ledgerline/domain';
import {
  getListening,
  LIBRARY,
  listBookmarks,
  listPlays,
  rateTracks,
  recordPlays,
  setResumePosition,
  starTracks,
} from '@ledgerline/library';
import type {
  Bookmark,
  Library,
  ListeningOutcome,
  ListeningView,
  PlayPage,
  PlaysOutcome,
} from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Post, Put, Query } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, pageSize, PathPart, type Items } from '../http/schemas';
import { ageMs } from './player-schemas';
import { trackSchema } from '../tracks/track-schemas';

const MAX_PLAYS_AT_ONCE = 1000;

const bookmark = z.object({
  trackId: z.string(),
  track: trackSchema,
  positionMs: z.int(),
  firstSavedAt: z.string(),
  savedAt: z.string(),
}) satisfies z.ZodType<Bookmark>;

const listening = z.object({
  trackId: z.string(),
  rating: z.number().nullable(),
  starredAt: z.string().nullable(),
  playCount: z.int(),
  lastPlayedAt: z.string().nullable(),
  positionMs: z.int().nullable().describe('Where to resume'),
}) satisfies z.ZodType<ListeningView>;

const changed = listening.extend({
  batch: z.string().nullable().describe('The batch to undo; null when nothing changed'),
});
type Changed = Partial<z.infer<typeof changed>>;

const newRating = z.strictObject({
  rating: z.number().min(0).max(MAX_RATING).nullable().describe('Null or 0 clears it'),
});

const newPosition = z.strictObject({
  positionMs: z.number().min(0).max(MAX_RESUME_POSITION_MS).nullable().describe('Null or 0 clears it'),
  ageMs,
});

const newPlays = z.strictObject({
  plays: z
    .array(
      z.strictObject({
        trackId: z.string(),
        playedAt: z.iso.datetime({ offset: true }).optional().describe('Now unless given'),
      }),
    )
    .min(1)
    .max(MAX_PLAYS_AT_ONCE),
});

const playQuery = z.object({
  trackId: z.string().optional().describe('Only the plays of this track'),
  limit: pageSize,
  cursor: z.string().optional().describe('The `nextCursor` of the page before'),
});

const playPage = itemsOf(z.object({ playedAt: z.string(), track: trackSchema })).extend({
  nextCursor: z.string().nullable(),
});

@Controller('api')
export class ListeningController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('tracks/:id/listening')
  @Route(getListening, 'Your rating, star, plays and position in a track', { answers: listening })
  async get(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<ListeningView | undefined> {
    return (await getListening(this.library, caller, [id]))[0];
  }

  @Put('tracks/:id/rating')
  @Route(rateTracks, 'Rate a track', { answers: changed })
  async rate(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: newRating }) { rating }: z.infer<typeof newRating>,
  ): Promise<Changed> {
    return ofOneTrack(await rateTracks(this.library, caller, [id], rating));
  }

  @Put('tracks/:id/star')
  @Route(starTracks, 'Star a track', { answers: changed })
  async star(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Changed> {
    return ofOneTrack(await starTracks(this.library, caller, [id], true));
  }

  @Delete('tracks/:id/star')
  @Route(starTracks, 'Take your star off a track', { answers: changed })
  async unstar(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Changed> {
    return ofOneTrack(await starTracks(this.library, caller, [id], false));
  }

  @Put('tracks/:id/position')
  @Route(setResumePosition, 'Save where to resume a track or an episode', { answers: listening })
  async savePosition(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: newPosition }) body: z.infer<typeof newPosition>,
  ): Promise<ListeningView | undefined> {
    return (await setResumePosition(this.library, caller, id, body.positionMs, body.ageMs)).items[0];
  }

  @Get('bookmarks')
  @Route(listBookmarks, 'The tracks and episodes that you have a place in, the latest first', {
    answers: itemsOf(bookmark),
  })
  async bookmarks(@SignedIn() caller: Caller): Promise<Items<Bookmark>> {
    return { items: await listBookmarks(this.library, caller) };
  }

  @Post('plays')
  @Route(recordPlays, 'Record plays. One of the same track at the same time counts once', {
    answers: itemsOf(listening).extend({ recorded: z.int().describe('How many were new') }),
  })
  record(
    @SignedIn() caller: Caller,
    @Body({ schema: newPlays }) { plays }: z.infer<typeof newPlays>,
  ): Promise<PlaysOutcome> {
    return recordPlays(this.library, caller, plays);
  }

  @Get('plays')
  @Route(listPlays, 'Your plays, newest first, a page at a time', { answers: playPage })
  plays(
    @SignedIn() caller: Caller,
    @Query({ schema: playQuery }) query: z.infer<typeof playQuery>,
  ): Promise<PlayPage> {
    return listPlays(this.library, caller, query);
  }
}

function ofOneTrack({ items, batch }: ListeningOutcome): Changed {
  return { ...items[0], batch };
}
