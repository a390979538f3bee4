import type { Caller, User } from '@ledgerline/domain';
import {
  addUser,
  changeRights,
  createInvitation,
  createResetLink,
  createToken,
  LIBRARY,
  listEveryToken,
  listInvitations,
  listMembers,
  removeUser,
  revokeInvitation,
  revokeToken,
} from '@ledgerline/library';
import type { Account, AccountLink, Library, NewLink, NewToken, TokenRecord } from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Patch, Post, Req } from '@nestjs/common';
import type { Request } from 'express';
import type { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { originOf } from '../http/proxy';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import {
  account,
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
  @Route(listMembers, 'Every user', { answers: itemsOf(account) })
  async listUsers(@SignedIn() caller: Caller): Promise<Items<Account>> {
    return { items: await listMembers(this.library, caller) };
  }

  @Post('users')
  @Route(addUser, 'Add a user', { status: 201, answers: user })
  addUser(
    @SignedIn() caller: Caller,
    @Body({ schema: newUser }) body: z.infer<typeof newUser>,
  ): Promise<User> {
    return addUser(this.library, caller, body);
  }

  @Patch('users/:id')
  @Route(changeRights, "Change a user's role or sources", { answers: account })
  changeRights(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Body({ schema: rightsChange }) body: z.infer<typeof rightsChange>,
  ): Promise<Account> {
    return changeRights(this.library, caller, id, body);
  }

  @Delete('users/:id')
  @Route(removeUser, 'Remove a user, unless they are the last admin', { status: 204 })
  async removeUser(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    await removeUser(this.library, caller, id);
  }

  @Post('users/:id/reset')
  @Route(
    createResetLink,
    'Create a link with which a user chooses a new password; it is shown only this once',
    { status: 201, answers: issuedLink },
  )
  async createResetLink(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Req() request: Request,
  ): Promise<IssuedLink> {
    return withUrl(await createResetLink(this.library, caller, id), request);
  }

  @Get('invitations')
  @Route(listInvitations, 'The open invitations, without their links', { answers: itemsOf(link) })
  async listInvitations(@SignedIn() caller: Caller): Promise<Items<AccountLink>> {
    return { items: await listInvitations(this.library, caller) };
  }

  @Post('invitations')
  @Route(createInvitation, 'Create an invitation, whose link is shown only this once', {
    status: 201,
    answers: issuedLink,
  })
  async invite(
    @SignedIn() caller: Caller,
    @Body({ schema: newInvitation }) body: z.infer<typeof newInvitation>,
    @Req() request: Request,
  ): Promise<IssuedLink> {
    return withUrl(await createInvitation(this.library, caller, body), request);
  }

  @Delete('invitations/:id')
  @Route(revokeInvitation, 'Withdraw an invitation', { status: 204 })
  revokeInvitation(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    return revokeInvitation(this.library, caller, id);
  }

  @Get('tokens')
  @Route(listEveryToken, 'Every token and app password, without its text', { answers: itemsOf(token) })
  async listTokens(@SignedIn() caller: Caller): Promise<Items<TokenRecord>> {
    return { items: await listEveryToken(this.library, caller) };
  }

  @Post('tokens')
  @Route(createToken, 'Create a bearer token or an app password, which is shown only this once', {
    status: 201,
    answers: issuedToken,
  })
  createToken(
    @SignedIn() caller: Caller,
    @Body({ schema: newToken }) body: z.infer<typeof newToken>,
  ): Promise<NewToken> {
    return createToken(this.library, caller, body.user, body);
  }

  @Delete('tokens/:id')
  @Route(revokeToken, 'Revoke a token or an app password', { status: 204 })
  async revokeToken(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    await revokeToken(this.library, caller, id);
  }
}

function withUrl(issued: NewLink, request: Request): IssuedLink {
  return { ...issued, url: originOf(request) + issued.path };
}
