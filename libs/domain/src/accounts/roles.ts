import { userActor, type Actor } from '../envelope';
import { forbidden } from '../errors';
import type { TrackState } from '../tracks/track';
import type { TrackType } from '../tracks/track-types';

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

/** The ids of the sources that a user may reach. Null gives every source, also those added later. */
export type AllowedSources = readonly string[] | null;

/** These belong to no folder, and are open to every user. */
export const SOURCELESS_TYPES: readonly TrackType[] = [
  'radio',
  'podcast-feed',
  'podcast-episode',
  'catalogue-track',
];

export function allowsSource(allowed: AllowedSources, sourceId: string): boolean {
  return allowed === null || allowed.includes(sourceId);
}

export function allowsTrack(allowed: AllowedSources, { type = 'song', place }: TrackState): boolean {
  return SOURCELESS_TYPES.includes(type) || allowsSource(allowed, place.sourceId);
}
