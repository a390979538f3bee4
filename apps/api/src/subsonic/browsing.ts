import {
  albumTracks,
  getAlbum,
  getArtist,
  getTrack,
  listAlbums,
  listArtists,
  listGenres,
} from '@ledgerline/library';
import type { Endpoints } from './call';
import { chosenSourceId } from './folder-ids';
import { albumFields, artistFields, indexFields } from './shelf-fields';
import { songFields } from './song-fields';

/** By tags. */
export const BROWSING: Endpoints = {
  async getArtists(call) {
    const listing = { sourceId: await chosenSourceId(call), withOwnAlbums: true };
    const { items } = await listArtists(call.store, call.user.id, listing);
    return { artists: indexFields(items.map(artistFields)) };
  },

  async getArtist({ store, user, parameters }) {
    const artist = await getArtist(store, user.id, parameters.required('id'));
    const { items } = await listAlbums(store, user.id, { artistId: artist.id, order: 'year' });
    return { artist: { ...artistFields(artist), album: items.map(albumFields) } };
  },

  async getAlbum(call) {
    const album = await getAlbum(call.store, call.user.id, call.parameters.required('id'));
    const song = await songFields(call, await albumTracks(call.store, call.user.id, album));
    return { album: { ...albumFields(album), song } };
  },

  async getSong(call) {
    const [song] = await songFields(call, [
      await getTrack(call.store, call.parameters.required('id'), call.user.id),
    ]);
    return { song };
  },

  async getGenres({ store, user }) {
    const genre = (await listGenres(store, user.id)).map(({ name, trackCount, albumCount }) => ({
      value: name,
      songCount: trackCount,
      albumCount,
    }));
    return { genres: { genre } };
  },
};
