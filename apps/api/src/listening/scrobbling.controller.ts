import type { Caller } from '@ledgerline/domain';
import { LIBRARY, type Library } from '@ledgerline/library';
import { connectScrobbling, disconnectScrobbling, getScrobbling, type Scrobbling } from '@ledgerline/sources';
import { Body, Controller, Delete, Get, Inject, Put } from '@nestjs/common';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';

const scrobbling = z.object({
  url: z.string(),
  account: z.string().describe('Your name on that server'),
  waiting: z.int().describe('Plays that have yet to be sent'),
  skipped: z.int().describe('Plays that the server refused, or that have no artist or title'),
  problem: z.string().nullable().describe('Why the last try failed'),
}) satisfies z.ZodType<Scrobbling>;

const connection = z.strictObject({
  token: z.string(),
  url: z.string().optional().describe("The root of a ListenBrainz API; by default ListenBrainz's own"),
});

@Controller('api/me/scrobbling')
export class ScrobblingController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(getScrobbling, 'Where your plays are sent on to', {
    answers: z.object({ scrobbling: scrobbling.nullable() }),
  })
  async get(@SignedIn() caller: Caller): Promise<{ scrobbling: Scrobbling | null }> {
    return { scrobbling: await getScrobbling(this.library, caller) };
  }

  @Put()
  @Route(connectScrobbling, 'Send your plays to ListenBrainz, or a server of its protocol', {
    answers: scrobbling,
  })
  connect(
    @SignedIn() caller: Caller,
    @Body({ schema: connection }) body: z.infer<typeof connection>,
  ): Promise<Scrobbling> {
    return connectScrobbling(this.library, caller, body);
  }

  @Delete()
  @Route(disconnectScrobbling, 'Stop sending your plays, and forget the token', { status: 204 })
  disconnect(@SignedIn() caller: Caller): Promise<void> {
    return disconnectScrobbling(this.library, caller);
  }
}
