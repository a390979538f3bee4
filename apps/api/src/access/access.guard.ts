import { LedgerlineError } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import {
  isWebhookSecret,
  LIBRARY,
  renewSession,
  requireEverySource,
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
    const {
      role,
      webhookSecrets = false,
      everySource,
    } = this.reflector.get<Access | undefined>(ACCESS, context.getHandler()) ?? UNLESS_DECLARED;
    if (role === 'public') return true;

    const http = context.switchToHttp();
    const request = http.getRequest<AdmittedRequest>();
    const [token, cookie] = [bearerTokenOf(request), sessionSecretOf(request)];
    if (token !== undefined) request.user = await this.admitBearer(token, webhookSecrets);
    else if (cookie !== undefined)
      request.user = await this.admitBrowser(request, http.getResponse(), cookie);
    else await this.requireSignature(request, webhookSecrets);

    if (request.user) requireRole(request.user, role);
    if (request.user && everySource) await requireEverySource(this.library.store, request.user.id);
    return true;
  }

  /** Undefined for a webhook secret. */
  private async admitBearer(token: string, webhookSecrets: boolean): Promise<User | undefined> {
    const user = await userWithToken(this.library.store, token);
    if (user) return user;
    if (!(await isWebhookSecret(this.library.store, token))) {
      throw new LedgerlineError(
        'unauthenticated',
        'The token is unknown or was revoked. "ledgerline token create USER" makes one.',
      );
    }
    if (webhookSecrets) return undefined;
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
    return session.user;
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
