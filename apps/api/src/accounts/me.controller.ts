import type { User } from '@ledgerline/domain';
import {
  changePassword,
  createTokenOfKind,
  endOtherSessions,
  endSession,
  LIBRARY,
  listSessions,
  revokeToken,
} from '@ledgerline/library';
import type { Library, NewToken } from '@ledgerline/library';
import { allowedSourceIds, listTokens } from '@ledgerline/store';
import type { TokenRecord } from '@ledgerline/store';
import { Body, Controller, Delete, Get, Inject, Param, Post, Req } from '@nestjs/common';
import type { z } from 'zod';
import { CurrentUser, visitorOf } from '../access/access';
import type { AdmittedRequest } from '../access/access';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import {
  browserSession,
  idParam,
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
  @Route({ role: 'listener', summary: 'The user who calls', answers: ownAccount })
  async me(@CurrentUser() caller: User): Promise<z.infer<typeof ownAccount>> {
    return { ...caller, sourceIds: await allowedSourceIds(this.library.store, caller.id) };
  }

  @Post('password')
  @Route({ role: 'listener', summary: 'Change your password, and sign out other browsers', status: 204 })
  changePassword(
    @CurrentUser() caller: User,
    @Body({ schema: passwordChange }) body: z.infer<typeof passwordChange>,
    @Req() request: AdmittedRequest,
  ): Promise<void> {
    const change = { ...body, sessionId: request.sessionId };
    return changePassword(this.library.store, caller, change, visitorOf(request));
  }

  @Get('sessions')
  @Route({ role: 'listener', summary: 'The browsers you are signed in on', answers: itemsOf(browserSession) })
  async listSessions(
    @CurrentUser() caller: User,
    @Req() request: AdmittedRequest,
  ): Promise<Items<z.infer<typeof browserSession>>> {
    const browsers = await listSessions(this.library.store, caller.id);
    return { items: browsers.map((browser) => ({ ...browser, current: browser.id === request.sessionId })) };
  }

  @Delete('sessions')
  @Route({ role: 'listener', summary: 'Sign out every browser but the one that asks', status: 204 })
  endOtherSessions(@CurrentUser() caller: User, @Req() request: AdmittedRequest): Promise<void> {
    return this.library.store.write((tx) => endOtherSessions(tx, caller.id, request.sessionId));
  }

  @Delete('sessions/:id')
  @Route({ role: 'listener', summary: 'Sign out one of your browsers', status: 204 })
  endSession(@CurrentUser() caller: User, @Param('id', idParam) id: string): Promise<void> {
    return endSession(this.library.store, caller.id, id);
  }

  @Get('tokens')
  @Route({ role: 'listener', summary: 'Your tokens and app passwords', answers: itemsOf(token) })
  async listTokens(@CurrentUser() caller: User): Promise<Items<TokenRecord>> {
    return { items: await listTokens(this.library.store, caller.id) };
  }

  @Post('tokens')
  @Route({
    role: 'listener',
    summary: 'Create a bearer token or an app password of your own, which is shown only this once',
    status: 201,
    answers: issuedToken,
  })
  createToken(
    @CurrentUser() caller: User,
    @Body({ schema: newOwnToken }) body: z.infer<typeof newOwnToken>,
  ): Promise<NewToken> {
    return createTokenOfKind(this.library, body.kind, caller.name, body.label);
  }

  @Delete('tokens/:id')
  @Route({ role: 'listener', summary: 'Revoke a token or an app password of your own', status: 204 })
  async revokeToken(@CurrentUser() caller: User, @Param('id', idParam) id: string): Promise<void> {
    await revokeToken(this.library.store, id, caller.id);
  }
}
