import type { User } from '@ledgerline/domain';
import {
  describeLink,
  endSession,
  getOwnAccount,
  joinByLink,
  LIBRARY,
  needsSetup,
  resetPassword,
  sessionWithSecret,
  signIn,
} from '@ledgerline/library';
import type { Library, LinkFacts, NewSession, Visitor } from '@ledgerline/library';
import { Body, Controller, Delete, Get, Header, Inject, Post, Req, Res } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { callerNow, visitorOf } from '../access/access';
import { Route } from '../access/route';
import {
  clearSessionCookie,
  refuseOtherSites,
  requireOwnPage,
  sessionSecretOf,
  setSessionCookie,
} from '../access/session-cookie';
import {
  credentials,
  joining,
  linkFacts,
  linkQuestion,
  ownAccount,
  passwordReset,
  user,
} from './account-schemas';

const visitor = z.object({ user: ownAccount.nullable(), needsSetup: z.boolean() });
const setupState = z.object({ needed: z.boolean() });

/** The ways in. Each that succeeds sets the session cookie. */
@Controller('api')
export class SignInController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get('setup')
  @Route('public', 'Whether the first admin is still to be made', { answers: setupState })
  async setupState(): Promise<z.infer<typeof setupState>> {
    return { needed: await needsSetup(this.library) };
  }

  @Post('setup')
  @Route('public', 'Create the first admin with the link that `serve` printed, and sign in', {
    status: 201,
    answers: user,
  })
  setUp(
    @Body({ schema: joining }) body: z.infer<typeof joining>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<User> {
    return this.admit(response, (visitor) => joinByLink(this.library, 'setup', body, visitor));
  }

  @Post('invitations/accept')
  @Route('public', 'Join by an invitation, and sign in', { status: 201, answers: user })
  join(
    @Body({ schema: joining }) body: z.infer<typeof joining>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<User> {
    return this.admit(response, (visitor) => joinByLink(this.library, 'invite', body, visitor));
  }

  @Post('password-reset')
  @Route('public', 'Choose a password with a reset link, and sign in', { answers: user })
  reset(
    @Body({ schema: passwordReset }) body: z.infer<typeof passwordReset>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<User> {
    return this.admit(response, (visitor) => resetPassword(this.library, body, visitor));
  }

  @Post('links/check')
  @Route('public', 'What a one-time link is for, without using it', { answers: linkFacts })
  checkLink(@Body({ schema: linkQuestion }) body: z.infer<typeof linkQuestion>): Promise<LinkFacts> {
    return describeLink(this.library, body.kind, body.token);
  }

  /** The web app's first question. To a stranger `/api/me` answers 401, which a browser logs as an error. */
  @Get('session')
  @ApiOperation({ operationId: 'visitor.visitor' })
  @Header('Cache-Control', 'no-store')
  @Route('public', 'Who is signed in, if anyone', { answers: visitor })
  async visitor(@Req() request: Request): Promise<z.infer<typeof visitor>> {
    refuseOtherSites(request);
    const caller = await callerNow(this.library, request);
    if (!caller) return { user: null, needsSetup: await needsSetup(this.library) };
    return { user: await getOwnAccount(this.library, caller), needsSetup: false };
  }

  @Post('session')
  @Route('public', 'Sign in, and get a session cookie', { answers: user })
  signIn(
    @Body({ schema: credentials }) body: z.infer<typeof credentials>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<User> {
    return this.admit(response, (visitor) => signIn(this.library, body, visitor));
  }

  @Delete('session')
  @Route('public', "Sign out: end the cookie's session, if it has one", { status: 204 })
  async signOut(@Res({ passthrough: true }) response: Response): Promise<void> {
    if (sessionSecretOf(response.req) !== undefined) requireOwnPage(response.req);
    await this.endSessionOf(response.req);
    clearSessionCookie(response);
  }

  /** Another site must not sign a browser in either, to an account of its own choosing. */
  private async admit(response: Response, enter: (visitor: Visitor) => Promise<NewSession>): Promise<User> {
    refuseOtherSites(response.req);
    const signedIn = await enter(visitorOf(response.req));
    await this.endSessionOf(response.req);
    setSessionCookie(response, signedIn.secret);
    return signedIn.user;
  }

  private async endSessionOf(request: Request): Promise<void> {
    const session = await sessionWithSecret(this.library, sessionSecretOf(request) ?? '');
    if (session) await endSession(this.library, session.user, session.sessionId);
  }
}
