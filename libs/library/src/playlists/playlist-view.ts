import { formatSelection, sortKey } from '@ledgerline/domain';
import type { PlaylistState, Selection } from '@ledgerline/domain';
import { allowedSourceIds, loadPlaylistHeads, loadPlaylists, sumEntries } from '@ledgerline/store';
import type { Session } from '@ledgerline/store';
import { totalTracks } from '../browse/facets';
import { userNames } from '../history/history';
import { readablePlaylist } from './find-playlist';

/** A playlist as the command and the API give it. */
export interface Playlist {
  id: string;
  name: string;
  kind: 'static' | 'smart';
  ownerId: string;
  /** The owner's name. */
  owner: string;
  shared: boolean;
  /** A smart playlist's rule, as text and as JSON. */
  query: string | null;
  selection: Selection | null;
  /** Without missing tracks. */
  trackCount: number;
  durationMs: number;
  createdAt: string;
  changedAt: string;
}

export async function getPlaylist(session: Session, userId: string, id: string): Promise<Playlist> {
  return viewPlaylist(session, userId, await readablePlaylist(session, userId, id), await userNames(session));
}

/** The user's own and then the shared ones, each by name. */
export async function listPlaylists(session: Session, userId: string): Promise<Playlist[]> {
  const ids = (await loadPlaylistHeads(session, userId)).map((head) => head.id);
  const names = await userNames(session);
  const playlists: Playlist[] = [];
  for (const playlist of (await loadPlaylists(session, ids)).values()) {
    playlists.push(await viewPlaylist(session, userId, playlist, names));
  }
  const place = ({ ownerId, name, id }: Playlist): string =>
    `${Number(ownerId !== userId)}${sortKey(name)}\0${id}`;
  return playlists.sort((left, right) => (place(left) < place(right) ? -1 : 1));
}

async function viewPlaylist(
  session: Session,
  userId: string,
  { id, name, ownerId, shared, selection, entries, createdAt, changedAt }: PlaylistState,
  names: ReadonlyMap<string, string>,
): Promise<Playlist> {
  const { trackCount, durationMs } = selection
    ? await totalTracks(session, { selection, userId })
    : await sumEntries(session, entries, await allowedSourceIds(session, userId));
  return {
    id,
    name,
    kind: selection ? 'smart' : 'static',
    ownerId,
    owner: names.get(ownerId) ?? ownerId,
    shared,
    query: selection && formatSelection(selection),
    selection,
    trackCount,
    durationMs,
    createdAt,
    changedAt,
  };
}
