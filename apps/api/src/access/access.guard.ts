import { forbidden, unauthenticated, WEBHOOK_CALLER, type Caller } from '@ledgerline/domain';
import {
  isWebhookSecret,
  LIBRARY,
  renewSession,
  requireAccess,
  sessionWithSecret,
  userWithToken,
  verifySignature,
} from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import { Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Response } from 'express';
import { ACCESS, bearerTokenOf, type Admission, type AdmittedRequest } from './access';
import { requireOwnPage, sessionSecretOf, setSessionCookie } from './session-cookie';

export const SIGNATURE_HEADER = 'X-Ledgerline-Signature';
export const TIMESTAMP_HEADER = 'X-Ledgerline-Timestamp';

const UNLESS_DECLARED: Admission = { access: { role: 'admin' } };

/** Stands before every route. One that does not say who may call it is for admins only. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(Reflector) private readonly reflector: Reflector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<true> {
    const { access, webhookSecrets = false } =
      this.reflector.get<Admission | undefined>(ACCESS, context.getHandler()) ?? UNLESS_DECLARED;
    if (access === null) return true;

    const http = context.switchToHttp();
    const request = http.getRequest<AdmittedRequest>();
    const [token, cookie] = [bearerTokenOf(request), sessionSecretOf(request)];
    if (token !== undefined) request.caller = await this.admitBearer(token, webhookSecrets);
    else if (cookie !== undefined)
      request.caller = await this.admitBrowser(request, http.getResponse(), cookie);
    else request.caller = await this.admitSignature(request, webhookSecrets);
    // The use case would refuse too, but only after the body was checked or an upload was taken.
    await requireAccess(this.library, request.caller, access);
    return true;
  }

  private async admitBearer(token: string, webhookSecrets: boolean): Promise<Caller> {
    const user = await userWithToken(this.library, token);
    if (user) return user;
    if (!(await isWebhookSecret(this.library, token))) {
      throw unauthenticated(
        'The token is unknown or was revoked, or its user is disabled.',
        '"ledgerline token create USER" makes one.',
      );
    }
    if (webhookSecrets) return WEBHOOK_CALLER;
    throw forbidden("A webhook secret can only ask for a rescan. Use a user's token.");
  }

  private async admitBrowser(request: AdmittedRequest, response: Response, secret: string): Promise<Caller> {
    const session = await sessionWithSecret(this.library, secret);
    if (!session) throw unauthenticated('The session has ended. Sign in again.');
    requireOwnPage(request);
    if (session.isDueForRenewal) {
      await renewSession(this.library, session.sessionId);
      setSessionCookie(response, secret);
    }
    request.sessionId = session.sessionId;
    return session.user;
  }

  private async admitSignature(request: AdmittedRequest, accepted: boolean): Promise<Caller> {
    const signature = request.get(SIGNATURE_HEADER);
    if (!accepted || signature === undefined) {
      throw unauthenticated(
        'Sign in, or send the header "Authorization: Bearer TOKEN".',
        '"ledgerline token create USER" makes a token.',
      );
    }
    const body: unknown = request.body;
    await verifySignature(this.library, {
      signature,
      timestamp: request.get(TIMESTAMP_HEADER) ?? '',
      body: Buffer.isBuffer(body) ? body : Buffer.alloc(0),
    });
    return WEBHOOK_CALLER;
  }
}
