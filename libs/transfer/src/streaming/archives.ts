import { posix } from 'node:path';
import {
  fatCharacters,
  invalid,
  LedgerlineError,
  MAX_PLAYLIST_ENTRIES,
  nameOf,
  notFound,
  PathAllocator,
  type Caller,
} from '@ledgerline/domain';
import {
  appAlbumTracks,
  forListeners,
  getPlaylistPage,
  listAppAlbums,
  openPlaylist,
  type Library,
  type Track,
} from '@ledgerline/library';
import { writeZip, type ZipEntry } from '@ledgerline/media';
import { openStream } from './open-stream';

/** A zip that is made as it is read. */
export interface Archive {
  name: string;
  /** Resolves with its first bytes. Aborting `signal` ends it. */
  read(signal: AbortSignal): Promise<AsyncIterable<Uint8Array>>;
}

interface Item {
  track: Track;
  /** Its file's name, without the extension. */
  stem: string;
}

export const archiveAlbum = forListeners(async (library, caller, id: string): Promise<Archive> => {
  const [album] = await listAppAlbums(library, caller, { ids: [id] });
  if (!album) {
    throw notFound(
      `There is no album with the id ${JSON.stringify(id)}.`,
      '"ledgerline albums" shows the ids.',
    );
  }
  const tracks = await appAlbumTracks(library, caller, album);
  const hasDiscs = new Set(tracks.map((track) => track.discNumber ?? 1)).size > 1;
  const items = tracks.map((track, index) => {
    const disc = hasDiscs ? `${track.discNumber ?? 1}-` : '';
    return {
      track,
      stem: `${disc}${padded(track.trackNumber ?? index + 1, tracks.length)} ${titleOf(track)}`,
    };
  });
  return archiveOf(library, caller, credited(album.artist, album.title), items);
});

/** The files are numbered in the playlist's order. */
export const archivePlaylist = forListeners(async (library, caller, id: string): Promise<Archive> => {
  const { name } = await openPlaylist(library, caller, id);
  const page = await getPlaylistPage(library, caller, id, { limit: MAX_PLAYLIST_ENTRIES });
  const items = page.items.map(({ track }, index) => ({
    track,
    stem: `${padded(index + 1, page.items.length)} ${credited(track.artist, titleOf(track))}`,
  }));
  return archiveOf(library, caller, name, items);
});

function padded(number: number, count: number): string {
  return String(number).padStart(Math.max(2, String(count).length), '0');
}

function titleOf({ title, location }: Track): string {
  return title ?? posix.parse(nameOf(location)).name;
}

function credited(artist: string | null, title: string): string {
  return artist ? `${artist} - ${title}` : title;
}

function archiveOf(library: Library, caller: Caller, name: string, items: readonly Item[]): Archive {
  if (!items.some(({ track }) => track.type === 'song')) {
    throw invalid(`"${name}" has no songs to download.`);
  }
  return {
    name: `${fatCharacters(name)}.zip`,
    read: (signal) => writeZip(entriesOf(library, caller, name, items, signal), signal),
  };
}

/** What cannot be had is listed in a file at the end, unless nothing can. */
async function* entriesOf(
  library: Library,
  caller: Caller,
  folder: string,
  items: readonly Item[],
  signal: AbortSignal,
): AsyncGenerator<ZipEntry> {
  const paths = new PathAllocator([], [], true);
  const pathOf = (stem: string, extension: string): string =>
    paths.allocate({ folders: [folder], stem, extension });
  const leftOut: { stem: string; error: LedgerlineError }[] = [];
  for (const { track, stem } of items) {
    try {
      const { name, ...content } = await openFile(library, caller, track, signal);
      yield { path: pathOf(stem, /\.(\w{1,5})$/.exec(name)?.[1] ?? 'audio'), ...content };
    } catch (error) {
      if (signal.aborted || !(error instanceof LedgerlineError)) throw error;
      leftOut.push({ stem, error });
    }
  }
  if (!leftOut[0]) return;
  if (leftOut.length === items.length) throw leftOut[0].error;
  const lines = leftOut.map(({ stem, error }) => `${stem}: ${error.message}\r\n`);
  yield { path: pathOf('Left out', 'txt'), modifiedAt: null, chunks: [Buffer.from(lines.join(''))] };
}

async function openFile(
  library: Library,
  caller: Caller,
  { id, type }: Track,
  signal: AbortSignal,
): Promise<Omit<ZipEntry, 'path'> & { name: string }> {
  const audio = type === 'song' ? await openStream(library, caller, id, { format: 'raw' }, signal) : null;
  if (!audio || 'address' in audio)
    throw invalid('It plays from an address, and is not a file of the library.');
  if ('listen' in audio) return { name: audio.name, modifiedAt: null, chunks: await audio.listen(signal) };
  const { name, modifiedAt, size } = audio;
  return {
    name,
    modifiedAt,
    chunks: size === 0 ? [] : await audio.read({ start: 0, end: size - 1 }, signal),
  };
}
