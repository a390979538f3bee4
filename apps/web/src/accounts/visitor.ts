import type { Role } from '@ledgerline/domain';
import { createContext, useContext } from 'react';
import type { Answer } from '../api/routes';

type SignedInUser = Answer<'/api/me'>;

export const UserContext = createContext<SignedInUser | null>(null);

export function useUser(): SignedInUser {
  const user = useContext(UserContext);
  if (!user) throw new Error('Nobody is signed in.');
  return user;
}

/**
 * Loads the app anew, so that nothing of one user, such as their queue, is left for the next.
 * It never resolves: the button stays busy, and the old page asks the server nothing more.
 */
export function startAfresh(path?: string): Promise<never> {
  if (path === undefined) location.reload();
  else location.replace(path);
  return new Promise(() => undefined);
}

export const ROLE_WORDS: Record<Role, { label: string; may: string }> = {
  listener: { label: 'Listener', may: 'play music, and keep playlists and ratings' },
  editor: { label: 'Editor', may: 'play music, and correct its tags' },
  admin: { label: 'Admin', may: 'run the whole library' },
};
