import { userActor } from '../envelope';
import type { Actor } from '../envelope';
import { forbidden } from '../errors';

/** From the fewest rights to the most. Each role has the rights of those before it. */
export const ROLES = ['listener', 'editor', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface User {
  id: string;
  name: string;
  role: Role;
}

/** The first admin gets this id, so what the command recorded before they existed is theirs. */
export const OWNER_ID = 'owner';

export function hasRole(user: User, needed: Role): boolean {
  return ROLES.indexOf(user.role) >= ROLES.indexOf(needed);
}

/** Whom a use case acts for. */
export type Caller = User;

/** Stands for whoever holds a webhook secret. Only the route that asks for a rescan admits it. */
export const WEBHOOK_CALLER: Caller = { id: 'webhook', name: 'A webhook', role: 'editor' };

export function actorOf(caller: Caller): Actor {
  return caller === WEBHOOK_CALLER ? 'scanner' : userActor(caller.id);
}

export function requireRole(caller: Caller, needed: Role): void {
  if (hasRole(caller, needed)) return;
  throw forbidden(
    `This needs the ${needed} role, and ${caller.name} has the ${caller.role} role. Ask an admin.`,
  );
}
