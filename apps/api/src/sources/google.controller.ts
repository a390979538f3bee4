import type { Caller } from '@ledgerline/domain';
import { parseClient, parseCredentials } from '@ledgerline/google';
import {
  beginLogin,
  finishLogin,
  getGoogleStatus,
  GOOGLE_STATES,
  LIBRARY,
  loginWithCredentials,
  logout,
} from '@ledgerline/library';
import type { GoogleStatus, Library, Logout } from '@ledgerline/library';
import { Body, Controller, Get, Inject, Post, Put, Req } from '@nestjs/common';
import type { Request } from 'express';
import { z } from 'zod';
import { SignedIn } from '../access/access';
import { Route } from '../access/route';
import { hintSchema } from '../http/problems';

const text = z.string().nullable();
const status = z.object({
  state: z.enum(GOOGLE_STATES),
  message: text.describe('The cause and the next step, unless signed in'),
  hint: hintSchema,
  origin: z.enum(['environment', 'login']).nullable(),
  type: z.enum(['authorized_user', 'service_account']).nullable(),
  account: text.describe("A service account's address"),
  signedInAt: text,
  missingScopes: z.array(z.string()).nullable().describe('Known only after a check'),
  hasClient: z.boolean().describe('Whether a login can do without the client file'),
}) satisfies z.ZodType<GoogleStatus>;

const loginStart = z.strictObject({
  client: z.string().optional().describe("The text of a Desktop client's JSON file"),
  allowTrash: z.boolean().optional().describe('Also ask for the right to change Drive files, for the trash'),
});
const consent = z.object({ url: z.string().describe("Google's consent page, for the person to open") });
const loginEnd = z.strictObject({ address: z.string().describe('Where Google sent the browser afterwards') });
const keyFile = z.strictObject({
  credentials: z.string().describe("The text of a service account's JSON key file"),
});
const logoutRequest = z.strictObject({
  force: z.boolean().default(false).describe('Forget it even if it cannot be revoked'),
  revoke: z
    .boolean()
    .default(true)
    .describe('Revoking signs the account out of every client of the Cloud project. False only forgets'),
});
const loggedOut = z.object({ removed: z.boolean(), revoked: z.boolean() }) satisfies z.ZodType<Logout>;

@Controller('api/google')
export class GoogleController {
  constructor(@Inject(LIBRARY) private readonly library: Library) {}

  @Get()
  @Route(getGoogleStatus, 'What is known of the sign-in, without asking Google', { answers: status })
  status(@SignedIn() caller: Caller): Promise<GoogleStatus> {
    return getGoogleStatus(this.library, caller, { check: false });
  }

  @Post('check')
  @Route(getGoogleStatus, 'Ask Google whether the sign-in works', { answers: status })
  check(@SignedIn() caller: Caller): Promise<GoogleStatus> {
    return getGoogleStatus(this.library, caller, { check: true });
  }

  @Post('login')
  @Route(beginLogin, 'Begin a login', { answers: consent })
  async beginLogin(
    @SignedIn() caller: Caller,
    @Body({ schema: loginStart }) { client, allowTrash }: z.infer<typeof loginStart>,
    @Req() request: Request,
  ): Promise<z.infer<typeof consent>> {
    // Google sends a Desktop client's browser only to loopback, whatever address this server is known by.
    const redirectUri = `http://127.0.0.1:${request.socket.localPort}`;
    return {
      url: await beginLogin(
        this.library,
        caller,
        redirectUri,
        client === undefined ? undefined : parseClient(client),
        allowTrash,
      ),
    };
  }

  @Post('login/finish')
  @Route(finishLogin, 'Finish the login, and store the sign-in', { answers: status })
  async finishLogin(
    @SignedIn() caller: Caller,
    @Body({ schema: loginEnd }) { address }: z.infer<typeof loginEnd>,
  ): Promise<GoogleStatus> {
    await finishLogin(this.library, caller, address);
    return this.status(caller);
  }

  @Put('credentials')
  @Route(loginWithCredentials, 'Sign in with a service account', { answers: status })
  async storeCredentials(
    @SignedIn() caller: Caller,
    @Body({ schema: keyFile }) { credentials }: z.infer<typeof keyFile>,
  ): Promise<GoogleStatus> {
    await loginWithCredentials(this.library, caller, parseCredentials(credentials));
    return this.status(caller);
  }

  @Post('logout')
  @Route(logout, 'Forget the stored sign-in, and by default revoke it', { answers: loggedOut })
  logout(
    @SignedIn() caller: Caller,
    @Body({ schema: logoutRequest }) { force, revoke }: z.infer<typeof logoutRequest>,
  ): Promise<Logout> {
    return logout(this.library, caller, force, revoke);
  }
}
