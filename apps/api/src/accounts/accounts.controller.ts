import type { Actor, User } from '@ledgerline/domain';
import {
  accountsOf,
  addUser,
  changeRights,
  createInvitation,
  createResetLink,
  createTokenOfKind,
  LIBRARY,
  listInvitations,
  removeUser,
  revokeInvitation,
  revokeToken,
} from '@ledgerline/library';
import type { Library, NewLink, NewToken } from '@ledgerline/library';
import { listTokens } from '@ledgerline/store';
import type { Account, AccountLink, TokenRecord } from '@ledgerline/store';
import { Body, Controller, Delete, Get, Inject, Param, Patch, Post, Req } from '@nestjs/common';
import type { Request } from 'express';
import type { z } from 'zod';
import { CurrentActor } from '../access/access';
import { originOf } from '../http/proxy';
import { Route } from '../http/route';
import { itemsOf } from '../http/schemas';
import type { Items } from '../http/schemas';
import {
  account,
  idParam,
  issuedLink,
  issuedToken,
  link,
  newInvitation,
  newToken,
  newUser,
  rightsChange,
  token,
  user,
} from './account-schemas';

type IssuedLink = NewLink & { url: string };

/** What an admin does with the household's accounts. */
@Controller('api')
export class AccountsController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('users')
  @Route({ role: 'admin', summary: 'Every user', answers: itemsOf(account) })
  async listUsers(): Promise<Items<Account>> {
    return { items: await accountsOf(this.library.store) };
  }

  @Post('users')
  @Route({ role: 'admin', summary: 'Add a user', status: 201, answers: user })
  addUser(@Body({ schema: newUser }) body: z.infer<typeof newUser>): Promise<User> {
    return addUser(this.library.store, body);
  }

  @Patch('users/:id')
  @Route({ role: 'admin', summary: "Change a user's role or sources", answers: account })
  changeRights(
    @Param('id', idParam) id: string,
    @Body({ schema: rightsChange }) body: z.infer<typeof rightsChange>,
  ): Promise<Account> {
    return changeRights(this.library.store, id, body);
  }

  @Delete('users/:id')
  @Route({ role: 'admin', summary: 'Remove a user, unless they are the last admin', status: 204 })
  async removeUser(@CurrentActor() actor: Actor, @Param('id', idParam) id: string): Promise<void> {
    await removeUser(this.library.store, actor, id);
  }

  @Post('users/:id/reset')
  @Route({
    role: 'admin',
    summary: 'Create a link with which a user chooses a new password; it is shown only this once',
    status: 201,
    answers: issuedLink,
  })
  async createResetLink(@Param('id', idParam) id: string, @Req() request: Request): Promise<IssuedLink> {
    return withUrl(await createResetLink(this.library.store, id), request);
  }

  @Get('invitations')
  @Route({ role: 'admin', summary: 'The open invitations, without their links', answers: itemsOf(link) })
  async listInvitations(): Promise<Items<AccountLink>> {
    return { items: await listInvitations(this.library.store) };
  }

  @Post('invitations')
  @Route({
    role: 'admin',
    summary: 'Create an invitation, whose link is shown only this once',
    status: 201,
    answers: issuedLink,
  })
  async invite(
    @Body({ schema: newInvitation }) body: z.infer<typeof newInvitation>,
    @Req() request: Request,
  ): Promise<IssuedLink> {
    return withUrl(await createInvitation(this.library.store, body), request);
  }

  @Delete('invitations/:id')
  @Route({ role: 'admin', summary: 'Withdraw an invitation', status: 204 })
  revokeInvitation(@Param('id', idParam) id: string): Promise<void> {
    return revokeInvitation(this.library.store, id);
  }

  @Get('tokens')
  @Route({
    role: 'admin',
    summary: 'Every token and app password, without its text',
    answers: itemsOf(token),
  })
  async listTokens(): Promise<Items<TokenRecord>> {
    return { items: await listTokens(this.library.store) };
  }

  @Post('tokens')
  @Route({
    role: 'admin',
    summary: 'Create a bearer token or an app password, which is shown only this once',
    status: 201,
    answers: issuedToken,
  })
  createToken(@Body({ schema: newToken }) body: z.infer<typeof newToken>): Promise<NewToken> {
    return createTokenOfKind(this.library, body.kind, body.user, body.label);
  }

  @Delete('tokens/:id')
  @Route({ role: 'admin', summary: 'Revoke a token or an app password', status: 204 })
  async revokeToken(@Param('id', idParam) id: string): Promise<void> {
    await revokeToken(this.library.store, id);
  }
}

function withUrl(issued: NewLink, request: Request): IssuedLink {
  return { ...issued, url: originOf(request) + issued.path };
}
