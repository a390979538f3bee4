import { readFile } from 'node:fs/promises';
import {
  bareSpelling,
  coverRank,
  coverSizeFor,
  DEFAULT_COVER_SIZE,
  derivedId,
  fold,
  folderOf,
  foldersAbove,
  groupBy,
  isInDiscFolder,
  LedgerlineError,
  nameOf,
  notFound,
  portraitRank,
  valueOf,
} from '@ledgerline/domain';
import type { ByteSource, TrackState } from '@ledgerline/domain';
import { DiskCache, forListeners, getArtist, type Library } from '@ledgerline/library';
import { MAX_PICTURE_BYTES, readExtraTags, renderCover } from '@ledgerline/media';
import {
  allowedSourceIds,
  holdsOnly,
  knownAlbumAndArtistIds,
  loadSources,
  tracksForCover,
  tracksForPortrait,
  type Database,
} from '@ledgerline/store';
import pLimit from 'p-limit';
import type { StoredFile, TrackFiles } from '../driver/source-driver';
import { filesInReach, filesOf } from '../drivers';

/** How many images of a folder, folders of an album and files of an album are tried. */
const MOST_TRIES = 3;

export interface CoverInfo {
  /** A picture in an audio file's tags, or an image file. */
  origin: 'tags' | 'file';
  /** The name of that file. */
  name: string;
  /** Changes when the picture may have. */
  version: string;
}

export interface Cover extends CoverInfo {
  mediaType: string;
  bytes: Buffer;
}

type Candidates = AsyncIterable<{ origin: Cover['origin']; file: StoredFile }>;

async function* imagesNear(files: TrackFiles, levelsUp: number, rankOf = coverRank): Candidates {
  const images = await files.nearby(levelsUp, (name) => rankOf(name) !== null);
  images.sort((a, b) => (rankOf(a.name) ?? 0) - (rankOf(b.name) ?? 0) || (a.name < b.name ? -1 : 1));
  for (const file of images.slice(0, MOST_TRIES)) yield { origin: 'file', file };
}

async function* tagsOf(files: TrackFiles): Candidates {
  // A local file is cheap to look into, and may have been given a picture since the last scan.
  if (files.isRemote && files.track.content?.audio.hasCover !== true) return;
  const file = await files.audio();
  if (file) yield { origin: 'tags', file };
}

async function* folderCandidates(files: TrackFiles): Candidates {
  yield* imagesNear(files, 0);
  if (isInDiscFolder(files.track.place.path)) yield* imagesNear(files, 1);
}

async function* trackCandidates(files: TrackFiles): Candidates {
  yield* tagsOf(files);
  yield* folderCandidates(files);
}

/** Whatever its subfolders are called, a folder with nothing else in it is the album's. One with others is an artist's. */
async function isBelowAlbumFolder(
  db: Database,
  track: TrackState,
  albumFolders: readonly TrackFiles[],
): Promise<boolean> {
  const [own, above] = foldersAbove(track.place.path);
  if (above === undefined) return false;
  if (isInDiscFolder(track.place.path)) return true;
  const hasOtherPart = albumFolders.some(({ track: { place } }) => {
    const [other, aboveOther] = foldersAbove(place.path);
    return (
      place.sourceId === track.place.sourceId && other !== own && (aboveOther === above || other === above)
    );
  });
  const isArtists =
    fold(nameOf(above)) === fold(valueOf(track, 'albumArtist') ?? valueOf(track, 'artist') ?? '');
  return hasOtherPart && !isArtists && holdsOnly(db, 'album', track, above);
}

async function* albumCandidates(db: Database, tracks: readonly TrackFiles[]): Candidates {
  const byFolder = groupBy(tracks, ({ track: { place } }) => `${place.sourceId}/${folderOf(place.path)}`);
  const folders = [...byFolder.values()].flatMap((own) => own.slice(0, 1));
  for (const files of folders.slice(0, MOST_TRIES)) {
    if (await isBelowAlbumFolder(db, files.track, folders)) yield* imagesNear(files, 1);
    yield* imagesNear(files, 0);
  }
  for (const files of tracks.slice(0, MOST_TRIES)) yield* tagsOf(files);
}

/** From the top down, in the folders around their albums that are named after them or hold nobody else's music. */
async function* portraitCandidates(db: Database, name: string, tracks: readonly TrackFiles[]): Candidates {
  const tried = new Set<string>();
  for (const files of tracks) {
    const { path, sourceId } = files.track.place;
    const folders = foldersAbove(path).slice(0, isInDiscFolder(path) ? 3 : 2);
    for (const [levelsUp, folder] of [...folders.entries()].reverse()) {
      if (tried.has(`${sourceId}/${folder}`)) continue;
      tried.add(`${sourceId}/${folder}`);
      const isTheirFolder = levelsUp > 0 && bareSpelling(nameOf(folder)) === bareSpelling(name);
      if (isTheirFolder || (await holdsOnly(db, 'artist', files.track, folder)))
        yield* imagesNear(files, levelsUp, (image) => portraitRank(image, isTheirFolder));
    }
  }
}

async function picturesIn(origin: Cover['origin'], source: ByteSource): Promise<Buffer[]> {
  if (origin === 'tags') return (await readExtraTags(source, { pictures: true })).pictures;
  return source.size > MAX_PICTURE_BYTES ? [] : [Buffer.from(await source.read(0, source.size))];
}

/** The first candidate that holds a sound picture. One that cannot be read fails the search only if none does. */
async function firstCover(
  library: Library,
  candidates: Candidates,
  wantedSize: number,
): Promise<Cover | null> {
  const size = coverSizeFor(wantedSize);
  let failure: LedgerlineError | undefined;
  for await (const { origin, file } of candidates) {
    const version = derivedId(file.version, String(size));
    const render = async (): Promise<Buffer | null> => {
      for (const picture of await file.open((source) => picturesIn(origin, source))) {
        const image = await renderCover(picture, size);
        if (image) return image;
      }
      return null;
    };
    try {
      const bytes = await CoverCache.of(library).get(version, render);
      if (bytes) return { origin, name: file.name, version, mediaType: 'image/jpeg', bytes };
    } catch (error) {
      if (!(error instanceof LedgerlineError)) throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
  return null;
}

export function coverAmong(
  library: Library,
  files: TrackFiles,
  size = DEFAULT_COVER_SIZE,
): Promise<Cover | null> {
  return firstCover(library, trackCandidates(files), size);
}

/** The image in the track's folder, whatever its tags hold. */
export function folderCover(library: Library, files: TrackFiles): Promise<Cover | null> {
  return firstCover(library, folderCandidates(files), DEFAULT_COVER_SIZE);
}

/** Changes whenever `folderCover` may have. No image is read. */
export async function folderImageVersions(files: TrackFiles): Promise<string[]> {
  const versions: string[] = [];
  for await (const { file } of folderCandidates(files)) versions.push(file.version);
  return versions;
}

function noCover(kind: 'track' | 'album' | 'artist'): never {
  const name = kind === 'artist' ? 'artist' : 'cover';
  throw notFound(
    `The ${kind} has no cover that can be shown. Put a JPEG or PNG named ${name}.jpg or ${name}.png in its folder.`,
  );
}

/** The picture in the track's tags, or else its folder's, resized. */
export const trackCover = forListeners(
  async (library, caller, trackId: string, size?: number): Promise<Cover> => {
    const files = await filesInReach(library, caller, trackId);
    return (await coverAmong(library, files, size)) ?? noCover('track');
  },
);

/** The image in the album's folder, or else a picture in its tracks' tags, from the sources that the user has. */
export const albumCover = forListeners(
  async (library, caller, albumId: string, size: number = DEFAULT_COVER_SIZE): Promise<Cover> => {
    const tracks = await tracksForCover(
      library.store,
      albumId,
      await allowedSourceIds(library.store, caller.id),
    );
    if (tracks.length === 0) {
      throw notFound(
        `There is no album with the id ${JSON.stringify(albumId)}.`,
        '"ledgerline albums" shows the ids.',
      );
    }
    const sources = await loadSources(library.store);
    const candidates = albumCandidates(
      library.store,
      tracks.map((track) => filesOf(library, sources, track)),
    );
    return (await firstCover(library, candidates, size)) ?? noCover('album');
  },
);

/** The `artist.jpg` in the artist's folder, or else the cover of one of their albums. */
export const artistCover = forListeners(
  async (library, caller, artistId: string, size: number = DEFAULT_COVER_SIZE): Promise<Cover> => {
    const { store } = library;
    const { id, name, coverAlbumId } = await getArtist(store, caller.id, artistId);
    const [sources, allowed] = [await loadSources(store), await allowedSourceIds(store, caller.id)];
    const tracks = (await tracksForPortrait(store, id, allowed, MOST_TRIES)).map((track) =>
      filesOf(library, sources, track),
    );
    const portrait = await firstCover(library, portraitCandidates(store, name, tracks), size);
    return (
      portrait ??
      (coverAlbumId === null ? noCover('artist') : albumCover(library, caller, coverAlbumId, size))
    );
  },
);

/** For an id that may be a track's, an album's or an artist's. */
export const coverOf = forListeners(async (library, caller, id: string, size?: number): Promise<Cover> => {
  const allowed = await allowedSourceIds(library.store, caller.id);
  const isAlbum = (await tracksForCover(library.store, id, allowed)).length > 0;
  if (isAlbum) return albumCover(library, caller, id, size);
  const isArtist = (await knownAlbumAndArtistIds(library.store, [id])).size > 0;
  return (isArtist ? artistCover : trackCover)(library, caller, id, size);
});

/** Bounds the memory that pictures take while they are fetched and decoded. */
const RENDERS_AT_ONCE = 3;

const caches = new WeakMap<Library, CoverCache>();

/** Resized covers on disk. Each is rendered once, however many ask for it meanwhile. */
export class CoverCache {
  private readonly inTurn = pLimit(RENDERS_AT_ONCE);
  private readonly underWay = new Map<string, Promise<Buffer | null>>();

  private constructor(private readonly disk: DiskCache) {}

  static of(library: Library): CoverCache {
    const cache = caches.get(library) ?? new CoverCache(DiskCache.of(library, 'covers'));
    caches.set(library, cache);
    return cache;
  }

  /** That `render` found no picture is remembered too, as an empty entry. */
  get(key: string, render: () => Promise<Buffer | null>): Promise<Buffer | null> {
    const result = this.underWay.get(key) ?? this.load(key, render).finally(() => this.underWay.delete(key));
    this.underWay.set(key, result);
    return result;
  }

  private async load(key: string, render: () => Promise<Buffer | null>): Promise<Buffer | null> {
    const kept = await readFile(this.disk.pathOf(key)).catch(() => null);
    if (kept) {
      await this.disk.touch(key);
      return kept.length > 0 ? kept : null;
    }
    const image = await this.inTurn(render);
    await this.disk.save(key, image ?? Buffer.alloc(0));
    return image;
  }
}
