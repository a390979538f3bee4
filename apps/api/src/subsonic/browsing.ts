import { appAlbumTracks, listAppAlbums, listAppArtists, listGenres, openTrack } from '@ledgerline/library';
import { albumFields, artistFields, indexFields } from './album-fields';
import type { Endpoints } from './call';
import { noSuch } from './failures';
import { chosenSourceId } from './folder-ids';
import { songFields } from './song-fields';

/** By tags. */
export const BROWSING: Endpoints = {
  async getArtists(call) {
    const listing = { sourceId: await chosenSourceId(call), withOwnAlbums: true };
    const artists = await listAppArtists(call.library, call.caller, listing);
    return { artists: indexFields(artists.map(artistFields)) };
  },

  async getArtist({ library, caller, parameters }) {
    const id = parameters.required('id');
    const [artist] = await listAppArtists(library, caller, { ids: [id] });
    if (!artist) throw noSuch('artist', id);
    const albums = await listAppAlbums(library, caller, { artistId: artist.id, order: 'year' });
    return { artist: { ...artistFields(artist), album: albums.map(albumFields) } };
  },

  async getAlbum(call) {
    const id = call.parameters.required('id');
    const [album] = await listAppAlbums(call.library, call.caller, { ids: [id] });
    if (!album) throw noSuch('album', id);
    const song = await songFields(call, await appAlbumTracks(call.library, call.caller, album));
    return { album: { ...albumFields(album), song } };
  },

  async getSong(call) {
    const [song] = await songFields(call, [
      await openTrack(call.library, call.caller, call.parameters.required('id')),
    ]);
    return { song };
  },

  async getGenres({ library, caller }) {
    const genre = (await listGenres(library, caller)).map(({ name, trackCount, albumCount }) => ({
      value: name,
      songCount: trackCount,
      albumCount,
    }));
    return { genres: { genre } };
  },
};
