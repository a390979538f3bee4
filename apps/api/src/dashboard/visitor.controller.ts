import { getOwnAccount, LIBRARY, needsSetup } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { Controller, Get, Header, Inject, Req } from '@nestjs/common';
import type { Request } from 'express';
import { z } from 'zod';
import { callerNow } from '../access/access';
import { refuseOtherSites } from '../access/session-cookie';
import { ownAccount } from '../accounts/account-schemas';
import { Route } from '../http/route';

const visitor = z.object({ user: ownAccount.nullable(), needsSetup: z.boolean() });

@Controller('api')
export class VisitorController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  /** The web app's first question. To a stranger `/api/me` answers 401, which a browser logs as an error. */
  @Get('session')
  @Header('Cache-Control', 'no-store')
  @Route({ role: 'public', summary: 'Who is signed in, if anyone', answers: visitor })
  async visitor(@Req() request: Request): Promise<z.infer<typeof visitor>> {
    refuseOtherSites(request);
    const caller = await callerNow(this.library, request);
    if (!caller) return { user: null, needsSetup: await needsSetup(this.library) };
    return { user: await getOwnAccount(this.library, caller), needsSetup: false };
  }
}
