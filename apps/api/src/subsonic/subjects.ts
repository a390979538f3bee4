import {
  appAlbumTracks,
  artistTracks,
  findTracks,
  getTracks,
  listAppAlbums,
  listAppArtists,
} from '@ledgerline/library';
import type { Album, Artist, Track } from '@ledgerline/library';
import { noSuch } from './failures';
import { folderFilter, folderWithId, type FolderPlace } from './folder-ids';
import type { Call } from './parameters';

/** What an `id` names. Most methods that take one accept any of these. */
export type Subject =
  | { kind: 'song'; song: Track }
  | { kind: 'album'; album: Album }
  | { kind: 'artist'; artist: Artist }
  | { kind: 'folder'; folder: FolderPlace };

/** A folder is checked only once something is looked for in it. */
export async function subjectOf({ library, caller }: Call, id: string): Promise<Subject> {
  const folder = folderWithId(id);
  if (folder) return { kind: 'folder', folder };
  const [song] = await getTracks(library, caller, [id]);
  if (song) return { kind: 'song', song };
  const [album] = await listAppAlbums(library, caller, { ids: [id] });
  if (album) return { kind: 'album', album };
  const [artist] = await listAppArtists(library, caller, { ids: [id] });
  if (artist) return { kind: 'artist', artist };
  throw noSuch('song, album or artist', id);
}

export async function firstTracksOf(
  { library, caller }: Call,
  subject: Subject,
  count: number,
): Promise<Track[]> {
  switch (subject.kind) {
    case 'song':
      return [subject.song];
    case 'album':
      return (await appAlbumTracks(library, caller, subject.album)).slice(0, count);
    case 'artist':
      return (await artistTracks(library, caller, subject.artist)).slice(0, count);
    case 'folder':
      return (await findTracks(library, caller, { folder: folderFilter(subject.folder) }, count)).items;
  }
}
