import type { Origin } from '@ledgerline/domain';
import { appendPlaylistChanges } from '@ledgerline/library';
import { deletePlaylistFile, deleteProblems, loadPlaylists } from '@ledgerline/store';
import type { KnownPlaylistFile, Transaction } from '@ledgerline/store';
import { PLAYLIST_PROBLEM_PREFIX } from '../recording/problem-list';

/** Stops following a playlist file, and deletes the playlist that it made. */
export async function dropPlaylistFile(
  tx: Transaction,
  origin: Origin,
  { id, playlistId }: KnownPlaylistFile,
): Promise<void> {
  const [playlist] = playlistId === null ? [] : (await loadPlaylists(tx, [playlistId])).values();
  if (playlist && !playlist.deleted)
    await appendPlaylistChanges(tx, origin, playlist, [{ type: 'PlaylistDeleted', data: {} }]);
  await deletePlaylistFile(tx, id);
  await deleteProblems(tx, [PLAYLIST_PROBLEM_PREFIX + id]);
}
