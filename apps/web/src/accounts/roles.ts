import type { Role } from '@ledgerline/domain';

export const ROLE_WORDS: Record<Role, { label: string; may: string }> = {
  listener: { label: 'Listener', may: 'play music, and keep playlists and ratings' },
  editor: { label: 'Editor', may: 'play music, and correct its tags' },
  admin: { label: 'Admin', may: 'run the whole library' },
};
