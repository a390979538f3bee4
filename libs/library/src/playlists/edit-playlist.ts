import {
  actorOf,
  cleanText,
  conflict,
  decideAddEntries,
  decideMoveEntries,
  decidePlaylistContent,
  decideRemoveEntries,
  EMPTY_PLAYLIST,
  entryIdAfter,
  entryIdsAt,
  invalid,
  newBatch,
  newId,
  parsePlaylistName,
  parseSelection,
  requireStaticPlaylist,
  userActor,
} from '@ledgerline/domain';
import type {
  EntryAddress,
  EntryTarget,
  PlaylistChange,
  PlaylistContent,
  PlaylistState,
  Selection,
} from '@ledgerline/domain';
import {
  allowedSourceIds,
  keptIds,
  trackStatuses,
  withParts,
  type Database,
  type Store,
} from '@ledgerline/store';
import { requireTracks } from '../tracks/find-tracks';
import { forListeners } from '../use-case';
import { changeablePlaylist, getPlaylist, type Playlist } from './playlist-view';
import { appendPlaylistChanges, ownPlaylists } from './put-playlist';

export interface PlaylistOutcome extends Playlist {
  /** What `undo` takes; null when nothing changed. */
  batch: string | null;
}

/** What is left out stays as it is. */
export interface PlaylistEdit {
  name?: string;
  shared?: boolean;
  /** Only for a smart playlist: its rule as text, or else as a `selection`. */
  query?: string;
  selection?: Selection;
  /** Only for a static playlist: replaces its tracks. */
  trackIds?: readonly string[];
}

type Decide = (playlist: PlaylistState, tx: Database) => Promise<PlaylistChange[]> | PlaylistChange[];

const AT_THE_END: EntryTarget = { before: null };

export const createPlaylist = forListeners(
  async (
    { store },
    caller,
    { name: given, shared = false, trackIds, ...rule }: PlaylistEdit & { name: string },
  ): Promise<PlaylistOutcome> => {
    const selection = selectionOf(rule);
    if (selection && trackIds) {
      throw invalid('A playlist has either tracks or a query. Give only one of them.');
    }
    const [id, origin] = [newId(), newBatch(actorOf(caller))];
    await store.write(async (tx) => {
      const name = await unusedName(tx, caller.id, given);
      const content: PlaylistContent = selection
        ? { selection }
        : { trackIds: await withParts(tx, await requireTracks(tx, trackIds ?? [], caller.id)) };
      await appendPlaylistChanges(tx, origin, { id, version: 0, ownerId: caller.id, shared }, [
        { type: 'PlaylistCreated', data: { name, key: null } },
        ...decidePlaylistContent(EMPTY_PLAYLIST, content),
      ]);
    });
    return { ...(await getPlaylist(store, caller.id, id)), batch: origin.batch };
  },
);

export const editPlaylist = forListeners(
  async (
    { store },
    caller,
    id: string,
    { name, shared, trackIds, ...rule }: PlaylistEdit,
  ): Promise<PlaylistOutcome> => {
    const selection = selectionOf(rule);
    return changeAndShow(store, caller.id, id, async (playlist, tx) => {
      const changes: PlaylistChange[] = [];
      if (shared !== undefined && shared !== playlist.shared) {
        changes.push({ type: 'PlaylistSharingChanged', data: { shared } });
      }
      if (name !== undefined && parsePlaylistName(name) !== playlist.name) {
        changes.push({ type: 'PlaylistRenamed', data: { name: await unusedName(tx, caller.id, name) } });
      }
      if (trackIds) {
        requireStaticPlaylist(playlist);
        const wanted = [
          ...(await withParts(tx, await requireTracks(tx, trackIds, caller.id))),
          ...(await tracksOutOfReach(tx, playlist)),
        ];
        changes.push(...decidePlaylistContent(playlist, { trackIds: wanted }));
      }
      if (selection && !playlist.selection) {
        throw invalid(`"${playlist.name}" has no query to change. Create a smart playlist.`);
      }
      return selection ? [...changes, ...decidePlaylistContent(playlist, { selection })] : changes;
    });
  },
);

export const deletePlaylist = forListeners(
  async ({ store }, caller, id: string): Promise<{ batch: string | null }> => ({
    batch: await change(store, caller.id, id, () => [{ type: 'PlaylistDeleted', data: {} }]),
  }),
);

export const addToPlaylist = forListeners(
  (
    { store },
    caller,
    id: string,
    trackIds: readonly string[],
    target: EntryTarget = AT_THE_END,
  ): Promise<PlaylistOutcome> =>
    changeAndShow(store, caller.id, id, async (playlist, tx) => {
      requireStaticPlaylist(playlist);
      const added = await withParts(tx, await requireTracks(tx, trackIds, caller.id));
      return decideAddEntries(playlist, added, entryIdAfter(playlist, target, []));
    }),
);

export const removeFromPlaylist = forListeners(
  ({ store }, caller, id: string, entries: readonly EntryAddress[]): Promise<PlaylistOutcome> =>
    changeAndShow(store, caller.id, id, async (playlist, tx) => {
      requireStaticPlaylist(playlist);
      return decideRemoveEntries(playlist, await findEntries(tx, playlist, entries));
    }),
);

export const moveInPlaylist = forListeners(
  (
    { store },
    caller,
    id: string,
    entries: readonly EntryAddress[],
    target: EntryTarget,
  ): Promise<PlaylistOutcome> =>
    changeAndShow(store, caller.id, id, async (playlist, tx) => {
      requireStaticPlaylist(playlist);
      const moving = await findEntries(tx, playlist, entries);
      return decideMoveEntries(playlist, moving, entryIdAfter(playlist, target, moving));
    }),
);

async function findEntries(
  db: Database,
  playlist: PlaylistState,
  given: readonly EntryAddress[],
): Promise<number[]> {
  const trackIds = await keptIds(
    db,
    given.flatMap((one) => ('trackId' in one ? (cleanText(one.trackId) ?? '') : [])),
  );
  return entryIdsAt(
    playlist,
    given.map((one) => ('trackId' in one ? { trackId: trackIds.shift() ?? '' } : one)),
  );
}

/** The totals of a smart playlist take a query, so they are read once the write lock is free again. */
async function changeAndShow(
  store: Store,
  userId: string,
  id: string,
  decide: Decide,
): Promise<PlaylistOutcome> {
  const batch = await change(store, userId, id, decide);
  return { ...(await getPlaylist(store, userId, id)), batch };
}

function change(store: Store, userId: string, id: string, decide: Decide): Promise<string | null> {
  const origin = newBatch(userActor(userId));
  return store.write(async (tx) => {
    const playlist = await changeablePlaylist(tx, userId, id);
    const changes = await decide(playlist, tx);
    await appendPlaylistChanges(tx, origin, playlist, changes);
    return changes.length > 0 ? origin.batch : null;
  });
}

/** An owner who has lost a source cannot see its entries, so a new list of tracks must not drop them. */
async function tracksOutOfReach(db: Database, { ownerId, entries }: PlaylistState): Promise<string[]> {
  const allowed = await allowedSourceIds(db, ownerId);
  const trackIds = allowed === null ? [] : entries.map((entry) => entry.trackId);
  const reached = await trackStatuses(db, trackIds, allowed);
  return trackIds.filter((id) => !reached.has(id));
}

function selectionOf({ query, selection }: PlaylistEdit): Selection | undefined {
  if (query === undefined) return selection;
  if (!selection) return parseSelection(query);
  throw invalid('A query and a selection are two forms of one rule. Give only one of them.');
}

async function unusedName(db: Database, ownerId: string, given: string): Promise<string> {
  const name = parsePlaylistName(given);
  if ((await ownPlaylists(db, ownerId)).every((playlist) => playlist.name !== name)) return name;
  throw conflict(`You already have a playlist "${name}". Choose another name.`);
}
