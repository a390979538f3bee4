import { userActor } from '@ledgerline/domain';
import type { Role, User } from '@ledgerline/domain';
import { sessionWithSecret, userWithToken } from '@ledgerline/library';
import type { Visitor } from '@ledgerline/library';
import type { Store } from '@ledgerline/store';
import { createParamDecorator } from '@nestjs/common';
import type { ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import { addressOf } from '../http/proxy';
import { sessionSecretOf } from './session-cookie';

/** The metadata key under which a route says who may call it. */
export const ACCESS = Symbol('Access');

export interface Access {
  /** The lowest role that may call it. */
  role: Role | 'public';
  /** Whether a webhook secret may call it too. */
  webhookSecrets?: boolean;
  /** Whether it is closed to a user who has only some of the sources. */
  everySource?: boolean;
}

/** A request that the guard has let in. It has no user when it is public or came with a webhook secret. */
export interface AdmittedRequest extends Request {
  user?: User;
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
export async function callerNow(store: Store, request: Request): Promise<User | null> {
  const token = bearerTokenOf(request);
  if (token !== undefined) return userWithToken(store, token);
  return (await sessionWithSecret(store, sessionSecretOf(request) ?? ''))?.user ?? null;
}

function userOf(context: ExecutionContext): User | undefined {
  return context.switchToHttp().getRequest<AdmittedRequest>().user;
}

/** The `User` who calls, or undefined for a webhook secret. */
export const CurrentUser = createParamDecorator((_: unknown, context) => userOf(context));

/** The `Actor` to record the calling user's events under. */
export const CurrentActor = createParamDecorator((_: unknown, context) => {
  const user = userOf(context);
  return user && userActor(user.id);
});
