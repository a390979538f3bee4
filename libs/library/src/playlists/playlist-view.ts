import { formatSelection, sortKey } from '@ledgerline/domain';
import type { PlaylistState, Selection } from '@ledgerline/domain';
import { allowedSourceIds, loadPlaylistHeads, loadPlaylists, sumEntries, sumTracks } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { userNames } from '../history/history';
import { searchOf } from '../tracks/track-filter';
import { useCase } from '../use-case';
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

export async function getPlaylist(db: Database, userId: string, id: string): Promise<Playlist> {
  return viewPlaylist(db, userId, await readablePlaylist(db, userId, id), await userNames(db));
}

export const openPlaylist = useCase('listener', ({ store }, caller, id: string) =>
  getPlaylist(store, caller.id, id),
);

/** The user's own and then the shared ones, each by name. */
export const listPlaylists = useCase('listener', async ({ store }, caller): Promise<Playlist[]> => {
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
  { id, name, ownerId, shared, selection, entries, createdAt, changedAt }: PlaylistState,
  names: ReadonlyMap<string, string>,
): Promise<Playlist> {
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
    query: selection && formatSelection(selection),
    selection,
    trackCount,
    durationMs,
    createdAt,
    changedAt,
  };
}
