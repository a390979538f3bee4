import { childPath, folderOf, nameOf } from '@ledgerline/domain';
import {
  appAlbumTracks,
  artistTracks,
  browseFolders,
  findContributor,
  listAppAlbums,
  listAppArtists,
  listGenres,
  openTrack,
  ownSources,
  tracksInFolder,
} from '@ledgerline/library';
import type { Album, Artist } from '@ledgerline/library';
import { albumDirectoryFields, albumFields, artistFields, indexFields, markFields } from './album-fields';
import type { Fields } from './envelope';
import { noSuch } from './failures';
import { chosenSourceId, folderFilter, folderId, musicFolderId, type FolderPlace } from './folder-ids';
import type { Call, Endpoints } from './parameters';
import { seconds, songFields } from './song-fields';
import { subjectOf } from './subjects';

interface Contents {
  folders: { id: string; name: string; songCount: number; duration: number }[];
  songs: Fields[];
}

/** The real folders. The older lists give albums and artists as directories, so those open here too. */
export const FOLDERS: Endpoints = {
  async getMusicFolders({ library, caller }) {
    const sources = await ownSources(library, caller);
    return {
      musicFolders: { musicFolder: sources.map((one) => ({ id: musicFolderId(one), name: one.name })) },
    };
  },

  async getIndexes(call) {
    const chosen = await chosenSourceId(call);
    const roots: Contents[] = [];
    for (const { id } of await ownSources(call.library, call.caller)) {
      if (id === (chosen ?? id)) roots.push(await contentsOf(call, { sourceId: id, path: '' }));
    }
    const folders = roots.flatMap((root) => root.folders).map(({ id, name }) => ({ id, name, coverArt: id }));
    return {
      indexes: {
        lastModified: Date.now(),
        ...indexFields(folders),
        child: roots.flatMap((root) => root.songs),
      },
    };
  },

  async getMusicDirectory(call) {
    const id = call.parameters.required('id');
    const subject = await subjectOf(call, id);
    switch (subject.kind) {
      case 'folder':
        return { directory: await folderDirectory(call, subject.folder) };
      case 'album':
        return { directory: await albumDirectory(call, subject.album) };
      case 'artist':
        return { directory: await artistDirectory(call, subject.artist) };
      case 'song':
        throw noSuch('folder', id);
    }
  },
};

async function contentsOf(call: Call, place: FolderPlace): Promise<Contents> {
  const { library, caller } = call;
  const folders = await browseFolders(library, caller, { folder: folderFilter(place) });
  return {
    folders: folders.map(({ name, trackCount, durationMs }) => ({
      id: folderId({ ...place, path: childPath(place.path, name) }),
      name,
      songCount: trackCount,
      duration: seconds(durationMs),
    })),
    songs: await songFields(call, await tracksInFolder(library, caller, place)),
  };
}

async function folderDirectory(call: Call, place: FolderPlace): Promise<Fields> {
  const id = folderId(place);
  const source = (await ownSources(call.library, call.caller)).find((one) => one.id === place.sourceId);
  if (!source) throw noSuch('folder', id);
  const { folders, songs } = await contentsOf(call, place);
  const subfolders = folders.map(({ name, ...rest }) => ({
    ...rest,
    parent: id,
    isDir: true,
    title: name,
    coverArt: rest.id,
  }));
  const child = [...subfolders, ...songs];
  if (place.path === '') return { id, name: source.name, child };
  if (child.length === 0) throw noSuch('folder', id);
  return { id, parent: folderId({ ...place, path: folderOf(place.path) }), name: nameOf(place.path), child };
}

async function albumDirectory(call: Call, album: Album): Promise<Fields> {
  const child = await songFields(call, await appAlbumTracks(call.library, call.caller, album));
  return { id: album.id, parent: album.artistId, name: album.title, ...markFields(album), child };
}

async function artistDirectory(call: Call, artist: Artist): Promise<Fields> {
  const { library, caller } = call;
  const albums = await listAppAlbums(library, caller, { artistId: artist.id, order: 'year' });
  const asGuest = (await artistTracks(library, caller, artist)).filter(
    ({ albumId, artistIds }) => albumId === null && artistIds[0] !== artist.id,
  );
  const child = [...albums.map(albumDirectoryFields), ...(await songFields(call, asGuest))];
  return { id: artist.id, name: artist.name, ...markFields(artist), child };
}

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
    if (!artist) {
      const contributor = await findContributor(library, caller, id);
      if (!contributor) throw noSuch('artist', id);
      const { name, albums } = contributor;
      return { artist: { id, name, albumCount: albums.length, album: albums.map(albumFields) } };
    }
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
