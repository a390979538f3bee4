import { posix } from 'node:path';
import {
  differInLength,
  IMPORTED_SOURCE_ID,
  isPart,
  isRooted,
  mapFolders,
  namesAgree,
  sharedEnding,
  comparedNamesOf,
} from '@ledgerline/domain';
import type { FilePlace, FileTags, FolderMap } from '@ledgerline/domain';
import type { IndexedSong, SongIndex } from './song-index';

export interface Matching {
  index: SongIndex;
  /** Where the file that names the songs lies: an absolute folder, or a folder of a Drive source. Null for an upload. */
  folder: string | FilePlace | null;
  maps: readonly FolderMap[];
}

/** All that another program's file says of a song. */
export interface SongClues {
  /** The paths that it may mean, the likeliest first. */
  paths: readonly string[];
  /** Ledgerline's or Drive's. */
  ids?: readonly string[];
  /** The ways to read its names, the likeliest first. */
  readings: readonly FileTags[];
  size?: number;
}

export interface Match {
  /** One song is a match. Several fit equally well, so it is unclear. */
  songs: readonly IndexedSong[];
  /** Of two entries that lead to one song, the one with less doubt has the better claim. */
  doubt: number;
  /** The missing track that an earlier import made at this path for want of a file. */
  placeholder?: IndexedSong;
}

/** What each kind of evidence leaves. Further signs take off fractions. */
export const DOUBT = { path: 0, tail: 1, id: 2, names: 3 };
const SIGN = 0.01;

const hasFile = (song: IndexedSong): boolean => song.state !== 'awaiting';

/** Finds a song by its path, by the end of its path, by an id, and last by its artist, title and length. */
export async function matchSong(clues: SongClues, matching: Matching): Promise<Match> {
  const paths = clues.paths.map((path) => mapFolders(path, matching.maps));
  const atPaths: IndexedSong[][] = [];
  for (const path of paths) atPaths.push(await songsAt(path, matching));
  const former = clues.paths.flatMap((path) => matching.index.formerlyAt(path) ?? []);
  const placeholder = [...atPaths.flat(), ...former].find((song) => !hasFile(song));
  const atPath = atPaths.find((songs) => songs.some(hasFile));
  if (atPath) return { songs: likeliest(atPath, clues, matching), doubt: DOUBT.path, placeholder };

  const found = await matchElsewhere(clues, paths, matching);
  // An earlier import settled it. Where today's evidence agrees, it keeps its doubt, so that rivals fare as they did.
  const settled = former.find(hasFile);
  const agrees = found.songs.length === 1 && found.songs[0]?.keptId === settled?.keptId;
  return settled && !agrees
    ? { songs: [settled], doubt: DOUBT.path, placeholder }
    : { ...found, placeholder };
}

/** An entry that fits several tracks of one file alike, and no others, means the whole file. */
export function imageMeantBy({ songs }: Match): string | undefined {
  const imageId = songs.length > 1 ? songs[0]?.place.imageId : undefined;
  return songs.every(({ place }) => place.imageId === imageId) ? imageId : undefined;
}

export function whyUnmatched({ songs }: Pick<Match, 'songs'>, hasPath: boolean): string {
  if (songs.length > 1) return `${songs.length} tracks fit it equally well`;
  return hasPath ? 'no track in the library is there' : 'no track has that artist, title and length';
}

async function matchElsewhere(
  clues: SongClues,
  paths: readonly string[],
  matching: Matching,
): Promise<Match> {
  let unclear: Match | undefined;
  for await (const [fits, doubt] of candidates(clues, paths, matching)) {
    const songs = likeliest(fits.filter(hasFile), clues, matching);
    const [song, rival] = songs;
    if (song && !rival)
      return { songs: [song], doubt: doubt - SIGN * signsOf(song, clues, matching).filter(Boolean).length };
    if (song) unclear ??= { songs, doubt };
  }
  return unclear ?? { songs: [], doubt: Infinity };
}

async function* candidates(
  { ids = [], readings }: SongClues,
  paths: readonly string[],
  matching: Matching,
): AsyncGenerator<[songs: IndexedSong[], doubt: number]> {
  const { index } = matching;
  const [{ durationMs = 0, musicBrainzTrackId } = {}] = readings;
  for (const path of paths) {
    if (!(await isFromElsewhere(path, matching))) continue;
    // Rippers name unknown discs alike.
    const fits = index
      .endingIn(path)
      .filter((song) => isPart(song) || !differInLength(song.names.durationMs, durationMs));
    yield [fits, DOUBT.tail];
  }
  for (const id of ids) yield [[index.withId(id) ?? []].flat(), DOUBT.id];
  if (musicBrainzTrackId) yield [index.ofRecording(musicBrainzTrackId), DOUBT.id];
  for (const wanted of readings.map(comparedNamesOf)) {
    const fits = (wanted.title ? index.titled(wanted.title) : []).filter(
      ({ names, namesInFile }) =>
        namesAgree(wanted, names) || (namesInFile && namesAgree(wanted, namesInFile)),
    );
    yield [fits, DOUBT.names];
  }
}

/** What else agrees, the most telling first. */
function signsOf(
  song: IndexedSong,
  { paths: [path], ids, readings, size }: SongClues,
  { index }: Matching,
): boolean[] {
  const all = readings.map(comparedNamesOf);
  const ending = path === undefined ? 0 : sharedEnding(path, index.locationOf(song));
  return [
    ids?.includes(song.trackId) ?? false,
    all.some(
      ({ title, durationMs }) =>
        title === song.names.title && !differInLength(durationMs, song.names.durationMs),
    ),
    song.state === 'present',
    all.some(({ album }) => album !== '' && album === song.names.album),
    size !== undefined && size === song.size,
    ending > 0,
    ending > 1,
    readings.some(
      ({ trackNumber, durationMs = 0 }) =>
        trackNumber === song.trackNumber &&
        !(isPart(song) && differInLength(durationMs, song.names.durationMs)),
    ),
  ];
}

/** Narrows several songs by each sign in turn. Merged copies count as one song. */
function likeliest(
  songs: readonly IndexedSong[],
  clues: SongClues,
  matching: Matching,
): readonly IndexedSong[] {
  if (songs.length < 2) return songs;
  const ranked = songs.map((song) => ({ song, rank: signsOf(song, clues, matching).map(Number).join('') }));
  const best = ranked.reduce((highest, { rank }) => (rank > highest ? rank : highest), '');
  const leaders = ranked.flatMap(({ song, rank }) => (rank === best ? [[song.keptId, song] as const] : []));
  return [...new Map(leaders).values()];
}

async function songsAt(path: string, { index, folder }: Matching): Promise<IndexedSong[]> {
  if (isRooted(path)) return index.atLocation(path);
  if (typeof folder === 'string') return index.atLocation(posix.join(folder, path));
  return folder ? index.at({ ...folder, path: posix.join(folder.path, path) }) : [];
}

/** A path that leads into a source means just what it says, and another that ends alike does not match it. */
async function isFromElsewhere(path: string, { index, folder }: Matching): Promise<boolean> {
  let location = path;
  if (!isRooted(path)) {
    if (folder === null) return true;
    if (typeof folder !== 'string') return posix.join(folder.path, path).startsWith('../');
    location = posix.join(folder, path);
  }
  return (await index.places.candidates(location))[0].sourceId === IMPORTED_SOURCE_ID;
}
