import type { User } from '@ledgerline/domain';
import { createContext, useContext } from 'react';

export interface SignedInUser extends User {
  /** Null is every source. */
  sourceIds: string[] | null;
}

export const UserContext = createContext<SignedInUser | null>(null);

export function useUser(): SignedInUser {
  const user = useContext(UserContext);
  if (!user) throw new Error('Nobody is signed in.');
  return user;
}

/** Loads the app anew, so that nothing of one user, such as their queue, is left for the next. */
export function startAfresh(path?: string): void {
  if (path === undefined) location.reload();
  else location.replace(path);
}
