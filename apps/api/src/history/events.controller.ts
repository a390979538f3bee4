import { invalid, TooManyAttempts, type Caller } from '@ledgerline/domain';
import { followLog, LIBRARY, type FeedStep, type HistoryLine, type Library } from '@ledgerline/library';
import { Controller, Get, Inject, Query, Req, Res } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { callerNow, SignedIn } from '../access/access';
import { Route } from '../access/route';
import { sendChunks, STOPPING, untilClosed } from '../http/listening';

/** Keeps proxies from closing a quiet connection. */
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
  @Route(followLog, 'The log as it grows, as server-sent events', { produces: 'text/event-stream' })
  @ApiHeader({ name: 'Last-Event-ID', required: false, description: 'Resume after this position' })
  async follow(
    @SignedIn() caller: Caller,
    @Query({ schema: feedQuery }) query: z.infer<typeof feedQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const signal = untilClosed(response, this.stopping);
    this.countFeed(caller.id, signal);
    const asked = lastEventIdOf(request) ?? query.after;
    const { after, steps } = await followLog(this.library, caller, {
      after: asked,
      callerNow: () => callerNow(this.library, request),
      signal,
    });
    response.writeHead(200, {
      'Content-Type': 'text/event-stream; charset=utf-8',
      'X-Accel-Buffering': 'no',
    });
    if (request.method === 'HEAD') return void response.end();

    // The id lets a client that is cut off before its first event resume without a gap.
    response.write(after === asked ? ': connected\n\n' : `: connected\nid: ${after}\n\n`);
    await sendChunks(response, framesOf(steps, HEARTBEAT_MS), signal);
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
  throw invalid('Last-Event-ID must be the id of an event, which is a whole number.');
}

export async function* framesOf(steps: AsyncIterable<FeedStep>, heartbeatMs: number): AsyncGenerator<string> {
  let lastSentAt = performance.now();
  for await (const { events, rightsChanged } of steps) {
    if (rightsChanged) yield ': rights changed\n\n';
    if (events.length === 0 && performance.now() - lastSentAt < heartbeatMs) continue;
    yield events.length > 0 ? events.map(frameOf).join('') : ': heartbeat\n\n';
    lastSentAt = performance.now();
  }
}

function frameOf(event: HistoryLine): string {
  return `id: ${event.position}\nevent: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`;
}
