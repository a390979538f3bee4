import {
  cleanText,
  conflict,
  fold,
  forbidden,
  formatSelection,
  isCollaborative,
  LedgerlineError,
  notFound,
  sortKey,
} from '@ledgerline/domain';
import type { PlaylistHead, PlaylistState, Selection } from '@ledgerline/domain';
import {
  allowedSourceIds,
  loadPlaylistHeads,
  loadPlaylists,
  playlistIdsOutOfReach,
  sumEntries,
  sumTracks,
} from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { userNames } from '../history/history';
import { searchOf } from '../tracks/track-filter';
import { forListeners } from '../use-case';

/** A playlist as the command and the API give it. */
export interface Playlist {
  id: string;
  name: string;
  kind: 'static' | 'smart';
  ownerId: string;
  /** The owner's name. */
  owner: string;
  shared: boolean;
  /** Every member may change its tracks. */
  collaborative: boolean;
  comment: string | null;
  /** A smart playlist's rule, as text and as JSON. */
  query: string | null;
  selection: Selection | null;
  /** Without missing tracks. */
  trackCount: number;
  durationMs: number;
  createdAt: string;
  changedAt: string;
}

export async function getPlaylist(db: Database, userId: string, id: string): Promise<Playlist> {
  return viewPlaylist(db, userId, await readablePlaylist(db, userId, id), await userNames(db));
}

export const openPlaylist = forListeners(({ store }, caller, id: string) =>
  getPlaylist(store, caller.id, id),
);

/** The user's own and then the shared ones, each by name. */
export const listPlaylists = forListeners(async ({ store }, caller): Promise<Playlist[]> => {
  const ids = (await loadPlaylistHeads(store, caller.id)).map((head) => head.id);
  const names = await userNames(store);
  const playlists: Playlist[] = [];
  for (const playlist of (await loadPlaylists(store, ids)).values()) {
    playlists.push(await viewPlaylist(store, caller.id, playlist, names));
  }
  const place = ({ ownerId, name, id }: Playlist): string =>
    `${Number(ownerId !== caller.id)}${sortKey(name)}\0${id}`;
  return playlists.sort((left, right) => (place(left) < place(right) ? -1 : 1));
});

async function viewPlaylist(
  db: Database,
  userId: string,
  playlist: PlaylistState,
  names: ReadonlyMap<string, string>,
): Promise<Playlist> {
  const { id, name, ownerId, shared, selection, entries, createdAt, changedAt } = playlist;
  const { trackCount, durationMs } = selection
    ? await sumTracks(db, await searchOf(db, userId, { selection }))
    : await sumEntries(db, entries, await allowedSourceIds(db, userId));
  return {
    id,
    name,
    kind: selection ? 'smart' : 'static',
    ownerId,
    owner: names.get(ownerId) ?? ownerId,
    shared,
    collaborative: isCollaborative(playlist),
    comment: playlist.comment ?? null,
    query: selection && formatSelection(selection),
    selection,
    trackCount,
    durationMs,
    createdAt,
    changedAt,
  };
}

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
  if (playlist.ownerId === userId || isCollaborative(playlist)) return playlist;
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

export const findPlaylistId = forListeners(({ store }, caller, given: string) =>
  playlistIdNamed(store, caller.id, given),
);

function noSuchPlaylist(name: string): LedgerlineError {
  return notFound(`There is no playlist ${JSON.stringify(name)}.`, '"ledgerline playlist list" shows them.');
}
