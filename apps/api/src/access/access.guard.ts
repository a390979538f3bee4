import { LedgerlineError } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import {
  isWebhookSecret,
  LIBRARY,
  renewSession,
  requireRole,
  sessionWithSecret,
  userWithToken,
  verifySignature,
} from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { Inject, Injectable } from '@nestjs/common';
import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Response } from 'express';
import { ACCESS, bearerTokenOf } from './access';
import type { Access, AdmittedRequest } from './access';
import { requireOwnPage, sessionSecretOf, setSessionCookie } from './session-cookie';

export const SIGNATURE_HEADER = 'X-Ledgerline-Signature';
export const TIMESTAMP_HEADER = 'X-Ledgerline-Timestamp';

const UNLESS_DECLARED: Access = { role: 'admin' };

/** Stands before every route. One that does not say who may call it is for admins only. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(Reflector) private readonly reflector: Reflector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<true> {
    const { role, webhookSecrets } =
      this.reflector.get<Access | undefined>(ACCESS, context.getHandler()) ?? UNLESS_DECLARED;
    if (role === 'public') return true;

    const request = context.switchToHttp().getRequest<AdmittedRequest>();
    const token = bearerTokenOf(request);
    const cookie = token === undefined ? sessionSecretOf(request) : undefined;
    if (cookie !== undefined) {
      requireRole(await this.admitBrowser(request, context.switchToHttp().getResponse(), cookie), role);
      return true;
    }
    if (token === undefined) {
      await this.requireSignature(request, webhookSecrets ?? false);
      return true;
    }
    const user = await userWithToken(this.library.store, token);
    if (user) {
      requireRole(user, role);
      request.user = user;
      return true;
    }
    if (!(await isWebhookSecret(this.library.store, token))) {
      throw new LedgerlineError(
        'unauthenticated',
        'The token is unknown or was revoked. "ledgerline token create USER" makes one.',
      );
    }
    if (webhookSecrets) return true;
    throw new LedgerlineError('forbidden', "A webhook secret can only ask for a rescan. Use a user's token.");
  }

  private async admitBrowser(request: AdmittedRequest, response: Response, secret: string): Promise<User> {
    const session = await sessionWithSecret(this.library.store, secret);
    if (!session) throw new LedgerlineError('unauthenticated', 'The session has ended. Sign in again.');
    requireOwnPage(request);
    if (session.isDueForRenewal) {
      await renewSession(this.library.store, session.sessionId);
      setSessionCookie(response, secret);
    }
    request.sessionId = session.sessionId;
    return (request.user = session.user);
  }

  private requireSignature(request: AdmittedRequest, accepted: boolean): Promise<void> {
    const signature = request.get(SIGNATURE_HEADER);
    if (!accepted || signature === undefined) {
      throw new LedgerlineError(
        'unauthenticated',
        'Sign in, or send the header "Authorization: Bearer TOKEN". "ledgerline token create USER" makes a token.',
      );
    }
    const body: unknown = request.body;
    return verifySignature(this.library, {
      signature,
      timestamp: request.get(TIMESTAMP_HEADER) ?? '',
      body: Buffer.isBuffer(body) ? body : Buffer.alloc(0),
    });
  }
}
