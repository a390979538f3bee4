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
