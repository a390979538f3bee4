import {
  addressPlaylistChanges,
  decidePlaylistContent,
  EMPTY_PLAYLIST,
  freePlaylistName,
  importedPlaylistName,
  newId,
  playlistStream,
} from '@ledgerline/domain';
import type { Origin, PlaylistChange, PlaylistContent, PlaylistHead } from '@ledgerline/domain';
import {
  appendEvents,
  keptIds,
  loadPlaylistHeads,
  loadPlaylists,
  trackStatuses,
  withParts,
} from '@ledgerline/store';
import type { Database, Transaction } from '@ledgerline/store';

export type WantedPlaylist = PlaylistContent & {
  ownerId: string;
  name: string;
  /** Identifies the playlist across renames, such as its file's path. Without a key, the name is used. */
  key?: string;
  /** The playlist that it was before, which counts ahead of the key. */
  formerId?: string | null;
  /** Counts only when the playlist is created. */
  shared?: boolean;
};

export interface PutPlaylistOutcome {
  id: string;
  /** Has a number added if the owner has another playlist of that name. */
  name: string;
  outcome: 'created' | 'updated' | 'unchanged';
}

/** Creates a playlist, or gives an existing one this content. Unknown tracks are left out. */
export async function putPlaylist(
  tx: Transaction,
  origin: Origin,
  wanted: WantedPlaylist,
): Promise<PutPlaylistOutcome> {
  const { ownerId, key = null } = wanted;
  const given = importedPlaylistName(wanted.name);
  const content = await withKnownTracks(tx, wanted);
  const own = await ownPlaylists(tx, ownerId);
  const head =
    own.find(({ id }) => id === wanted.formerId) ??
    own.find((one) => (key === null ? one.name === given : one.key === key));
  const playlist = head && (await loadPlaylists(tx, [head.id])).get(head.id);
  if (playlist) {
    const changes = decidePlaylistContent(playlist, content);
    await appendPlaylistChanges(tx, origin, playlist, changes);
    return { id: playlist.id, name: playlist.name, outcome: changes.length > 0 ? 'updated' : 'unchanged' };
  }
  return addPlaylist(tx, origin, wanted, content, own);
}

export async function addPlaylist(
  tx: Transaction,
  origin: Origin,
  { ownerId, name: given, key, shared = false }: WantedPlaylist,
  content: PlaylistContent,
  own: readonly PlaylistHead[],
): Promise<PutPlaylistOutcome> {
  const taken = own.map((one) => one.name);
  const [id, name] = [newId(), freePlaylistName(importedPlaylistName(given), taken)];
  await appendPlaylistChanges(tx, origin, { id, version: 0, ownerId, shared }, [
    { type: 'PlaylistCreated', data: { name, key: key ?? null } },
    ...decidePlaylistContent(EMPTY_PLAYLIST, content),
  ]);
  return { id, name, outcome: 'created' };
}

export async function ownPlaylists(db: Database, ownerId: string): Promise<PlaylistHead[]> {
  return (await loadPlaylistHeads(db, ownerId)).filter((playlist) => playlist.ownerId === ownerId);
}

export async function appendPlaylistChanges(
  tx: Transaction,
  origin: Origin,
  playlist: Pick<PlaylistHead, 'id' | 'version' | 'ownerId' | 'shared'>,
  changes: readonly PlaylistChange[],
): Promise<void> {
  const events = addressPlaylistChanges(playlist, changes);
  await appendEvents(tx, origin, [
    { stream: playlistStream(playlist.id), expectedVersion: playlist.version, events },
  ]);
}

export async function withKnownTracks(db: Database, content: PlaylistContent): Promise<PlaylistContent> {
  if (!('trackIds' in content)) return { selection: content.selection };
  const trackIds = await withParts(db, await keptIds(db, content.trackIds));
  const known = await trackStatuses(db, trackIds);
  return { trackIds: trackIds.filter((id) => known.has(id)) };
}
