import type { Caller } from '@ledgerline/domain';
import { sessionWithSecret, userWithToken } from '@ledgerline/library';
import type { Access, Library, Visitor } from '@ledgerline/library';
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import { addressOf } from '../http/proxy';
import { sessionSecretOf } from './session-cookie';

/** The metadata key under which a route says who may call it. */
export const ACCESS = Symbol('Access');

export interface Admission {
  /** Null for a route that needs no sign-in. */
  access: Access | null;
  /** Whether a webhook secret may call it too. */
  webhookSecrets?: boolean;
}

/** A request that the guard has let in. It has no caller when it is public. */
export interface AdmittedRequest extends Request {
  caller?: Caller;
  /** Set when it came with a session cookie. */
  sessionId?: string;
}

export function bearerTokenOf(request: Request): string | undefined {
  return /^Bearer\s+(\S+)$/i.exec(request.get('Authorization') ?? '')?.[1];
}

export function visitorOf(request: Request): Visitor {
  return { address: addressOf(request), userAgent: request.get('User-Agent') };
}

/** For a long answer: the caller as they now are, or null once their token or session has ended. */
export async function callerNow(library: Library, request: Request): Promise<Caller | null> {
  const token = bearerTokenOf(request);
  if (token !== undefined) return userWithToken(library, token);
  return (await sessionWithSecret(library, sessionSecretOf(request) ?? ''))?.user ?? null;
}

/** The `Caller` of a route that needs a sign-in. */
export const SignedIn = createParamDecorator(
  (_: unknown, context: ExecutionContext) => context.switchToHttp().getRequest<AdmittedRequest>().caller,
);
