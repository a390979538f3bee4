import type { Caller } from '@ledgerline/domain';
import {
  changePassword,
  createOwnToken,
  endSession,
  getOwnAccount,
  LIBRARY,
  listOwnTokens,
  listSessions,
  revokeOwnToken,
  signOutElsewhere,
} from '@ledgerline/library';
import type { Library, NewToken, TokenRecord } from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Post, Req } from '@nestjs/common';
import type { z } from 'zod';
import { SignedIn, visitorOf, type AdmittedRequest } from '../access/access';
import { Route } from '../access/route';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import {
  browserSession,
  issuedToken,
  newOwnToken,
  ownAccount,
  passwordChange,
  token,
} from './account-schemas';

/** What each user does with their own account. */
@Controller('api/me')
export class MeController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(getOwnAccount, 'The user who calls', { answers: ownAccount })
  me(@SignedIn() caller: Caller): Promise<z.infer<typeof ownAccount>> {
    return getOwnAccount(this.library, caller);
  }

  @Post('password')
  @Route(changePassword, 'Change your password, and sign out other browsers', { status: 204 })
  changePassword(
    @SignedIn() caller: Caller,
    @Body({ schema: passwordChange }) body: z.infer<typeof passwordChange>,
    @Req() request: AdmittedRequest,
  ): Promise<void> {
    const change = { ...body, sessionId: request.sessionId };
    return changePassword(this.library, caller, change, visitorOf(request));
  }

  @Get('sessions')
  @Route(listSessions, 'The browsers you are signed in on', { answers: itemsOf(browserSession) })
  async listSessions(
    @SignedIn() caller: Caller,
    @Req() request: AdmittedRequest,
  ): Promise<Items<z.infer<typeof browserSession>>> {
    const browsers = await listSessions(this.library, caller);
    return { items: browsers.map((browser) => ({ ...browser, current: browser.id === request.sessionId })) };
  }

  @Delete('sessions')
  @Route(signOutElsewhere, 'Sign out every browser but the one that asks', { status: 204 })
  endOtherSessions(@SignedIn() caller: Caller, @Req() request: AdmittedRequest): Promise<void> {
    return signOutElsewhere(this.library, caller, request.sessionId);
  }

  @Delete('sessions/:id')
  @Route(endSession, 'Sign out one of your browsers', { status: 204 })
  endSession(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    return endSession(this.library, caller, id);
  }

  @Get('tokens')
  @Route(listOwnTokens, 'Your tokens and app passwords', { answers: itemsOf(token) })
  async listTokens(@SignedIn() caller: Caller): Promise<Items<TokenRecord>> {
    return { items: await listOwnTokens(this.library, caller) };
  }

  @Post('tokens')
  @Route(
    createOwnToken,
    'Create a bearer token or an app password of your own, which is shown only this once',
    { status: 201, answers: issuedToken },
  )
  createToken(
    @SignedIn() caller: Caller,
    @Body({ schema: newOwnToken }) body: z.infer<typeof newOwnToken>,
  ): Promise<NewToken> {
    return createOwnToken(this.library, caller, body);
  }

  @Delete('tokens/:id')
  @Route(revokeOwnToken, 'Revoke a token or an app password of your own', { status: 204 })
  async revokeToken(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    await revokeOwnToken(this.library, caller, id);
  }
}
