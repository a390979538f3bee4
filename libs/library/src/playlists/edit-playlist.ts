import {
  actorOf,
  cleanText,
  conflict,
  decideAddEntries,
  decideComment,
  decideMoveEntries,
  decidePlaylistContent,
  decideRemoveEntries,
  decideSharing,
  EMPTY_PLAYLIST,
  entryIdAfter,
  entryIdsAt,
  forbidden,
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
import { allowedSourceIds, keptIds, trackStatuses, withParts } from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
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
  /** Subsonic apps expect a name to be taken as it is, whatever the owner's other playlists are called. */
  mayRepeatName?: boolean;
  comment?: string | null;
  shared?: boolean;
  collaborative?: boolean;
  /** Only for a smart playlist: its rule as text, or else as a `selection`. */
  query?: string;
  selection?: Selection;
  /** Only for a static playlist: replaces its tracks. */
  trackIds?: readonly string[];
}

type Decide = (playlist: PlaylistState, tx: Database) => Promise<PlaylistChange[]> | PlaylistChange[];

const AT_THE_END: EntryTarget = { before: null };

export const createPlaylist = forListeners(
  async ({ store }, caller, edit: PlaylistEdit & { name: string }): Promise<PlaylistOutcome> => {
    const { shared = false, trackIds } = edit;
    const selection = selectionOf(edit);
    if (selection && trackIds) {
      throw invalid('A playlist has either tracks or a query. Give only one of them.');
    }
    const [id, origin] = [newId(), newBatch(actorOf(caller))];
    await store.write(async (tx) => {
      const name = await usableName(tx, caller.id, edit.name, edit);
      const content: PlaylistContent = selection
        ? { selection }
        : { trackIds: await withParts(tx, await requireTracks(tx, trackIds ?? [], caller.id)) };
      await appendPlaylistChanges(tx, origin, { id, version: 0, ownerId: caller.id, shared }, [
        { type: 'PlaylistCreated', data: { name, key: null } },
        ...decideSharing({ shared, selection: selection ?? null }, edit),
        ...decideComment({}, edit.comment),
        ...decidePlaylistContent(EMPTY_PLAYLIST, content),
      ]);
    });
    return { ...(await getPlaylist(store, caller.id, id)), batch: origin.batch };
  },
);

export const editPlaylist = forListeners(
  async ({ store }, caller, id: string, edit: PlaylistEdit): Promise<PlaylistOutcome> => {
    const { name, trackIds } = edit;
    const selection = selectionOf(edit);
    return changeAndShow(store, caller.id, id, async (playlist, tx) => {
      const changes = [...decideSharing(playlist, edit), ...decideComment(playlist, edit.comment)];
      if (name !== undefined && parsePlaylistName(name) !== playlist.name) {
        changes.push({
          type: 'PlaylistRenamed',
          data: { name: await usableName(tx, playlist.ownerId, name, edit) },
        });
      }
      if (trackIds) {
        requireStaticPlaylist(playlist);
        const wanted = [
          ...(await withParts(tx, await requireTracks(tx, trackIds, caller.id))),
          ...(await tracksOutOfReach(tx, caller.id, playlist)),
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
    if (playlist.ownerId !== userId && !changes.every(({ type }) => type.startsWith('PlaylistEntries')))
      throw forbidden(`You can change the tracks of "${playlist.name}". All else is for its owner.`);
    await appendPlaylistChanges(tx, origin, playlist, changes);
    return changes.length > 0 ? origin.batch : null;
  });
}

/** A member who lacks a source cannot see its entries, so a new list of tracks must not drop them. */
async function tracksOutOfReach(db: Database, userId: string, { entries }: PlaylistState): Promise<string[]> {
  const allowed = await allowedSourceIds(db, userId);
  const trackIds = allowed === null ? [] : entries.map((entry) => entry.trackId);
  const reached = await trackStatuses(db, trackIds, allowed);
  return trackIds.filter((id) => !reached.has(id));
}

function selectionOf({ query, selection }: PlaylistEdit): Selection | undefined {
  if (query === undefined) return selection;
  if (!selection) return parseSelection(query);
  throw invalid('A query and a selection are two forms of one rule. Give only one of them.');
}

async function usableName(
  db: Database,
  ownerId: string,
  given: string,
  { mayRepeatName }: PlaylistEdit,
): Promise<string> {
  const name = parsePlaylistName(given);
  if (mayRepeatName || (await ownPlaylists(db, ownerId)).every((playlist) => playlist.name !== name))
    return name;
  throw conflict(`You already have a playlist "${name}". Choose another name.`);
}
