import { appAlbumTracks, getTrack, listAppAlbums, listAppArtists, listGenres } from '@ledgerline/library';
import type { Endpoints } from './call';
import { notFound } from './failures';
import { chosenSourceId } from './folder-ids';
import { albumFields, artistFields, indexFields } from './shelf-fields';
import { songFields } from './song-fields';

/** By tags. */
export const BROWSING: Endpoints = {
  async getArtists(call) {
    const listing = { sourceId: await chosenSourceId(call), withOwnAlbums: true };
    const artists = await listAppArtists(call.store, call.user.id, listing);
    return { artists: indexFields(artists.map(artistFields)) };
  },

  async getArtist({ store, user, parameters }) {
    const id = parameters.required('id');
    const [artist] = await listAppArtists(store, user.id, { ids: [id] });
    if (!artist) throw notFound('artist', id);
    const albums = await listAppAlbums(store, user.id, { artistId: artist.id, order: 'year' });
    return { artist: { ...artistFields(artist), album: albums.map(albumFields) } };
  },

  async getAlbum(call) {
    const id = call.parameters.required('id');
    const [album] = await listAppAlbums(call.store, call.user.id, { ids: [id] });
    if (!album) throw notFound('album', id);
    const song = await songFields(call, await appAlbumTracks(call.store, call.user.id, album));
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
