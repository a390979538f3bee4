import { forbidden, MAX_PLAYLIST_ENTRIES, notFound } from '@ledgerline/domain';
import {
  addToPlaylist,
  createPlaylist,
  deletePlaylist,
  editPlaylist,
  getListening,
  getPlaylistPage,
  listPlaylists,
  openPlaylist,
  removeFromPlaylist,
} from '@ledgerline/library';
import type { Playlist, PlaylistItem } from '@ledgerline/library';
import type { Fields } from './envelope';
import type { Call, Endpoints } from './parameters';
import { seconds, songFields } from './song-fields';

export const PLAYLISTS: Endpoints = {
  async getPlaylists(call) {
    const playlists = await listPlaylists(call.library, call.caller);
    return { playlists: { playlist: playlists.map((playlist) => playlistFields(call, playlist)) } };
  },

  async getPlaylist(call) {
    return withSongs(call, await openPlaylist(call.library, call.caller, call.parameters.required('id')));
  },

  async createPlaylist(call) {
    const { library, caller, parameters } = call;
    const trackIds = parameters.all('songId');
    if (parameters.optional('playlistId') === undefined) {
      return withSongs(
        call,
        await createPlaylist(library, caller, {
          name: parameters.required('name'),
          mayRepeatName: true,
          trackIds,
        }),
      );
    }
    const id = await changeableId(call, 'playlistId');
    // The app never saw the missing tracks, so it does not mean to drop them.
    for (const [index, { track }] of (await itemsOf(call, id, true)).entries()) {
      if (track.status === 'missing' && !trackIds.includes(track.id)) trackIds.splice(index, 0, track.id);
    }
    return withSongs(
      call,
      await editPlaylist(library, caller, id, {
        name: parameters.optional('name'),
        mayRepeatName: true,
        trackIds,
      }),
    );
  },

  async updatePlaylist(call) {
    const { library, caller, parameters } = call;
    const id = await changeableId(call, 'playlistId');
    const edit = {
      name: parameters.optional('name'),
      mayRepeatName: true,
      comment: parameters.all('comment')[0],
      shared: parameters.flag('public'),
    };
    const leaving = await entriesAt(call, id, parameters.integers('songIndexToRemove'));
    const coming = parameters.all('songIdToAdd');
    // This refuses an unknown song before anything has changed.
    await getListening(library, caller, coming);

    await editPlaylist(library, caller, id, edit);
    if (leaving.length > 0) await removeFromPlaylist(library, caller, id, leaving);
    if (coming.length > 0) await addToPlaylist(library, caller, id, coming);
  },

  async deletePlaylist(call) {
    await deletePlaylist(call.library, call.caller, await changeableId(call, 'id'));
  },
};

function playlistFields({ caller }: Call, playlist: Playlist): Fields {
  return {
    id: playlist.id,
    name: playlist.name,
    comment: playlist.comment ?? playlist.query ?? undefined,
    owner: playlist.owner,
    public: playlist.shared,
    songCount: playlist.trackCount,
    duration: seconds(playlist.durationMs),
    created: playlist.createdAt,
    // Apps fetch a playlist again only when this moves, and a smart one may differ at any time.
    changed: playlist.kind === 'smart' ? new Date().toISOString() : playlist.changedAt,
    coverArt: playlist.trackCount > 0 ? playlist.id : undefined,
    readonly: playlist.kind === 'smart' || (playlist.ownerId !== caller.id && !playlist.collaborative),
  };
}

async function withSongs(call: Call, playlist: Playlist): Promise<Fields> {
  const tracks = (await itemsOf(call, playlist.id)).map((item) => item.track);
  return { playlist: { ...playlistFields(call, playlist), entry: await songFields(call, tracks) } };
}

async function itemsOf(
  { library, caller }: Call,
  id: string,
  includeMissing = false,
): Promise<PlaylistItem[]> {
  return (await getPlaylistPage(library, caller, id, { limit: MAX_PLAYLIST_ENTRIES, includeMissing })).items;
}

async function changeableId({ library, caller, parameters }: Call, parameter: string): Promise<string> {
  const { id, name, kind } = await openPlaylist(library, caller, parameters.required(parameter));
  if (kind === 'static') return id;
  throw forbidden(`"${name}" is a smart playlist. Change it in the web app.`);
}

/** An app counts from 0, and only the songs that it was shown. */
async function entriesAt(call: Call, id: string, indexes: readonly number[]): Promise<{ entryId: number }[]> {
  const shown = indexes.length > 0 ? await itemsOf(call, id) : [];
  return indexes.map((index) => {
    const entryId = shown[index]?.entryId;
    if (typeof entryId === 'number') return { entryId };
    throw notFound(`The playlist has no song at index ${index}. Load it again.`);
  });
}
