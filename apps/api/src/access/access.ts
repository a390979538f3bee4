import { userActor } from '@ledgerline/domain';
import type { Role, User } from '@ledgerline/domain';
import { createParamDecorator } from '@nestjs/common';
import type { ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';

/** The metadata key under which a route says who may call it. */
export const ACCESS = Symbol('Access');

export interface Access {
  /** The lowest role that may call it. */
  role: Role | 'public';
  /** Whether a webhook secret may call it too. */
  webhookSecrets?: boolean;
}

/** A request that the guard has let in. It has no user when it is public or came with a webhook secret. */
export interface AdmittedRequest extends Request {
  user?: User;
}

export function bearerTokenOf(request: Request): string | undefined {
  return /^Bearer\s+(\S+)$/i.exec(request.get('Authorization') ?? '')?.[1];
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
