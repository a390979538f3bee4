import { LedgerlineError, TooManyAttempts } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import { LIBRARY } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { lastPosition } from '@ledgerline/store';
import { Controller, Get, Inject, Query, Req, Res } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { callerNow, CurrentUser } from '../access/access';
import { STOPPING, untilClosed } from '../http/listening';
import { Route } from '../http/route';
import { sendChunks } from '../http/send-chunks';
import { eventFeed } from './event-feed';

const HEARTBEAT_MS = 15_000;
/** Each feed reads the log for itself after every change. */
const MAX_FEEDS_PER_USER = 32;

const feedQuery = z.object({
  after: z.coerce
    .number()
    .int()
    .min(0)
    .optional()
    .describe('Start after this position; 0 gives the whole log'),
});

@Controller('api/events')
export class EventsController {
  private readonly feedsOfUser = new Map<string, number>();

  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(STOPPING) private readonly stopping: AbortSignal,
  ) {}

  @Get()
  @Route({
    role: 'listener',
    summary: 'The log as it grows, as server-sent events',
    produces: 'text/event-stream',
  })
  @ApiHeader({ name: 'Last-Event-ID', required: false, description: 'Resume after this position' })
  async follow(
    @CurrentUser() user: User,
    @Query({ schema: feedQuery }) query: z.infer<typeof feedQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const { store } = this.library;
    const signal = untilClosed(response, this.stopping);
    this.countFeed(user.id, signal);
    const asked = lastEventIdOf(request) ?? query.after;
    // A position past the end comes from before a restore, and would hide what is appended next.
    const after = Math.min(asked ?? Infinity, await lastPosition(store));
    response.writeHead(200, {
      'Content-Type': 'text/event-stream; charset=utf-8',
      'X-Accel-Buffering': 'no',
    });
    if (request.method === 'HEAD') return void response.end();

    // The id lets a client that is cut off before its first event resume without a gap.
    response.write(after === asked ? ': connected\n\n' : `: connected\nid: ${after}\n\n`);
    const feed = { caller: () => callerNow(store, request), after, signal, heartbeatMs: HEARTBEAT_MS };
    await sendChunks(response, eventFeed(store, feed), signal);
    response.end();
  }

  private countFeed(userId: string, closed: AbortSignal): void {
    const open = (): number => this.feedsOfUser.get(userId) ?? 0;
    if (open() >= MAX_FEEDS_PER_USER)
      throw new TooManyAttempts(`You have ${MAX_FEEDS_PER_USER} event feeds open. Close one.`, HEARTBEAT_MS);
    if (closed.aborted) return;
    this.feedsOfUser.set(userId, open() + 1);
    closed.addEventListener('abort', () => this.feedsOfUser.set(userId, open() - 1));
  }
}

function lastEventIdOf(request: Request): number | undefined {
  const text = request.get('Last-Event-ID');
  if (!text) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new LedgerlineError('invalid', 'Last-Event-ID must be the id of an event, which is a whole number.');
}
