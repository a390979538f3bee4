import type { Caller, User } from '@ledgerline/domain';
import {
  addUser,
  changeRights,
  createInvitation,
  createResetLink,
  createToken,
  disableUser,
  enableUser,
  LIBRARY,
  listEveryToken,
  listInvitations,
  listMembers,
  listOpenLinks,
  listRemovedUsers,
  listSecretsKnownTo,
  removeUser,
  revokeInvitation,
  revokeToken,
  withdrawLink,
  type KnownSecrets,
  type OpenLink,
} from '@ledgerline/library';
import type { Account, AccountLink, Library, NewLink, NewToken, TokenRecord } from '@ledgerline/library';
import { Body, Controller, Delete, Get, Inject, Patch, Post, Query, Req } from '@nestjs/common';
import type { Request } from 'express';
import type { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { originOf } from '../http/proxy';
import { itemsOf, PathPart, type Items } from '../http/schemas';
import {
  account,
  disabling,
  issuedLink,
  issuedToken,
  knownSecrets,
  link,
  newInvitation,
  newToken,
  newUser,
  openLink,
  removal,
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
  async removeUser(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: removal }) query: z.infer<typeof removal>,
  ): Promise<void> {
    await removeUser(this.library, caller, id, query);
  }

  @Get('users/removed')
  @Route(listRemovedUsers, 'The users who were removed, and can still be erased', {
    answers: itemsOf(account),
  })
  async listRemovedUsers(@SignedIn() caller: Caller): Promise<Items<Account>> {
    return { items: await listRemovedUsers(this.library, caller) };
  }

  @Get('users/:id/secrets')
  @Route(listSecretsKnownTo, 'The secrets that a user has seen, and that work without them', {
    answers: knownSecrets,
  })
  listKnownSecrets(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<KnownSecrets> {
    return listSecretsKnownTo(this.library, caller, id);
  }

  @Post('users/:id/disable')
  @Route(disableUser, 'Shut a user out, and keep all that is theirs', { answers: account })
  disableUser(
    @SignedIn() caller: Caller,
    @PathPart('id') id: string,
    @Query({ schema: disabling }) query: z.infer<typeof disabling>,
  ): Promise<Account> {
    return disableUser(this.library, caller, id, query);
  }

  @Post('users/:id/enable')
  @Route(enableUser, 'Let a disabled user in again', { answers: account })
  enableUser(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<Account> {
    return enableUser(this.library, caller, id);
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

  @Get('links')
  @Route(listOpenLinks, 'The invitations and reset links that still work, with their makers', {
    answers: itemsOf(openLink),
  })
  async listOpenLinks(@SignedIn() caller: Caller): Promise<Items<OpenLink>> {
    return { items: await listOpenLinks(this.library, caller) };
  }

  @Delete('links/:id')
  @Route(withdrawLink, 'Withdraw an invitation or a reset link', { status: 204 })
  async withdrawLink(@SignedIn() caller: Caller, @PathPart('id') id: string): Promise<void> {
    await withdrawLink(this.library, caller, id);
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
