import { cleanText, conflict, fold, forbidden, LedgerlineError, notFound } from '@ledgerline/domain';
import type { PlaylistHead, PlaylistState } from '@ledgerline/domain';
import { loadPlaylistHeads, loadPlaylists, playlistIdsOutOfReach } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { useCase } from '../use-case';

/** Someone else's private playlist is answered as if there were none. */
export async function readablePlaylist(db: Database, userId: string, given: string): Promise<PlaylistState> {
  const id = cleanText(given) ?? '';
  const playlist = (await loadPlaylists(db, [id])).get(id);
  const isOpen = playlist && !playlist.deleted && (playlist.shared || playlist.ownerId === userId);
  if (isOpen && !(await playlistIdsOutOfReach(db, userId)).has(id)) return playlist;
  throw noSuchPlaylist(given);
}

export async function changeablePlaylist(db: Database, userId: string, id: string): Promise<PlaylistState> {
  const playlist = await readablePlaylist(db, userId, id);
  if (playlist.ownerId === userId) return playlist;
  throw forbidden(
    `Only its owner can change the playlist "${playlist.name}". Ask them, or make one of your own.`,
  );
}

/** Takes an id or a name. The exact spelling comes before another case, and one's own before the shared. */
export async function playlistIdNamed(db: Database, userId: string, given: string): Promise<string> {
  const name = cleanText(given) ?? '';
  const all = await loadPlaylistHeads(db, userId);
  const own = all.filter((playlist) => playlist.ownerId === userId);
  const exactly = (playlist: PlaylistHead): boolean => playlist.name === name || playlist.id === name;
  const loosely = (playlist: PlaylistHead): boolean => fold(playlist.name) === fold(name);
  const tiers = [own.filter(exactly), all.filter(exactly), own.filter(loosely), all.filter(loosely)];
  const [first, ...others] = tiers.find((tier) => tier.length > 0) ?? [];
  if (!first) throw noSuchPlaylist(given);
  if (others.length === 0) return first.id;
  const ids = [first, ...others].map((playlist) => playlist.id).join(', ');
  throw conflict(`Several playlists are called "${name}". Give one of their ids: ${ids}.`);
}

export const findPlaylistId = useCase('listener', ({ store }, caller, given: string) =>
  playlistIdNamed(store, caller.id, given),
);

function noSuchPlaylist(name: string): LedgerlineError {
  return notFound(`There is no playlist ${JSON.stringify(name)}.`, '"ledgerline playlist list" shows them.');
}
