import {
  cleanText,
  derivedId,
  fileKey,
  folderOf,
  invalid,
  isRemote,
  isWithinAny,
  OWNER_ID,
  playlistNameOfFile,
} from '@ledgerline/domain';
import type { ListedFile, Origin, PlaylistLine, Source } from '@ledgerline/domain';
import { appendPlaylistChanges, locationOf, putPlaylist } from '@ledgerline/library';
import { describeFileError } from '@ledgerline/media';
import {
  deletePlaylistFile,
  deleteProblems,
  loadPlaylistFiles,
  loadPlaylistLines,
  loadPlaylists,
  savePlaylistFile,
  saveProblems,
} from '@ledgerline/store';
import type { KnownPlaylistFile, Store, Transaction } from '@ledgerline/store';
import type { Survey } from '../driver/source-reader';
import { SongIndex } from '../matching/song-index';
import {
  checkPlaylistFileSize,
  detectFormat,
  DETECTION_BYTES,
  isPlaylistSyntax,
  keyOfPlaylistFile,
  readPlaylistFile,
} from './detect-format';
import { matchLines, type MatchedLines } from './match-lines';

export type PlaylistSurvey = Pick<
  Survey,
  'source' | 'reader' | 'scope' | 'gaps' | 'playlistFiles' | 'provesAbsence'
>;

export interface Following {
  store: Store;
  origin: Origin;
  sources: readonly Source[];
  signal: AbortSignal;
  reread: boolean;
  /** Lines that matched nothing before may do so now. */
  tracksArrived: boolean;
  onProblem?: (location: string, message: string) => void;
}

/** Starts the id of a playlist file's problem, which comes and goes with the file's playlist. */
export const PLAYLIST_PROBLEM_PREFIX = 'playlist:';
const LINES_NAMED = 5;
const LONGEST_QUOTE = 200;

/** Keeps a shared playlist for each playlist file. It runs once a scan's tracks are recorded. */
export async function followPlaylistFiles(
  surveys: readonly PlaylistSurvey[],
  following: Following,
): Promise<void> {
  const follower = new Follower(following);
  const known = new Map((await loadPlaylistFiles(following.store)).map((file) => [file.id, file]));
  const waiting = new Map([...known].filter(([, file]) => following.tracksArrived && file.unmatched > 0));
  for (const survey of surveys) {
    const { source, scope, gaps, playlistFiles, provesAbsence } = survey;
    const listed = new Map(playlistFiles.map((file) => [derivedId(source.id, fileKey(file.place)), file]));
    const gapPaths = new Set(gaps.map((gap) => gap.path));
    // Removals come first, so that a playlist whose file was moved finds its name free.
    for (const file of provesAbsence ? known.values() : []) {
      if (file.sourceId !== source.id || listed.has(file.id)) continue;
      if (!scope.covers(file.path) || isWithinAny(file.path, gapPaths)) continue;
      waiting.delete(file.id);
      await following.store.write((tx) => dropPlaylistFile(tx, following.origin, file));
    }
    for (const [id, file] of listed) {
      const earlier = known.get(id);
      if (!following.reread && earlier?.stamp === file.stamp && earlier.path === file.place.path) continue;
      waiting.delete(id);
      await follower.read(survey, file, id, earlier);
    }
  }
  for (const file of waiting.values()) await follower.matchAgain(file);
}

class Follower {
  private index: SongIndex | undefined;

  constructor(private readonly following: Following) {}

  async read(
    { source, reader }: PlaylistSurvey,
    listed: ListedFile,
    id: string,
    earlier?: KnownPlaylistFile,
  ): Promise<void> {
    const { store, signal, onProblem } = this.following;
    const { path } = listed.place;
    const file = {
      playlistId: null,
      ...earlier,
      id,
      sourceId: source.id,
      path,
      stamp: listed.stamp,
      unmatched: 0,
    };
    let lines: PlaylistLine[];
    let isFetched = false;
    try {
      checkPlaylistFileSize(listed.size);
      const bytes = listed.size > 0 ? Buffer.from(await reader.readBytes(listed)) : Buffer.alloc(0);
      isFetched = true;
      lines = await linesIn(bytes, path);
    } catch (error) {
      signal.throwIfAborted();
      const message = describeFileError(error);
      // The playlist stays as it was. A file that could not be fetched gets no stamp, and is tried again.
      await store.write(async (tx) => {
        await savePlaylistFile(tx, { ...file, stamp: isFetched ? file.stamp : '' }, []);
        await setProblem(tx, file, message);
      });
      return onProblem?.(locationOf(source, path), message);
    }
    await this.record(source, file, await this.match(source, path, lines));
  }

  async matchAgain(file: KnownPlaylistFile): Promise<void> {
    const { store, sources } = this.following;
    const source = sources.find(({ id }) => id === file.sourceId);
    if (!source) return;
    const matched = await this.match(source, file.path, await loadPlaylistLines(store, file.id));
    if (matched.unmatched.length < file.unmatched) await this.record(source, file, matched);
  }

  private async match(source: Source, path: string, lines: readonly PlaylistLine[]): Promise<MatchedLines> {
    const { store, origin, signal } = this.following;
    signal.throwIfAborted();
    const index = (this.index ??= await SongIndex.load(store, null));
    const folder = isRemote(source)
      ? { sourceId: source.id, path: folderOf(path) }
      : locationOf(source, folderOf(path));
    return matchLines(lines, {
      store,
      write: (work) => store.write(work),
      origin,
      index,
      folder,
      maps: [],
      mayEdit: true,
    });
  }

  private async record(source: Source, file: KnownPlaylistFile, matched: MatchedLines): Promise<void> {
    const { lines, trackIds, unmatched } = matched;
    const key = isRemote(source)
      ? `${source.kind}:${file.id}`
      : await keyOfPlaylistFile(locationOf(source, file.path));
    const wanted = { ownerId: OWNER_ID, name: playlistNameOfFile(file.path), key, shared: true, trackIds };
    const named = unmatched
      .slice(0, LINES_NAMED)
      .map(({ line, text }) => `line ${line} (${text.slice(0, LONGEST_QUOTE)})`);
    const rest = unmatched.length > LINES_NAMED ? ` and ${unmatched.length - LINES_NAMED} more` : '';
    await this.following.store.write(async (tx) => {
      const { id: playlistId } = await putPlaylist(tx, this.following.origin, {
        ...wanted,
        formerId: file.playlistId,
      });
      await savePlaylistFile(tx, { ...file, playlistId, unmatched: unmatched.length }, lines);
      await setProblem(tx, file, named.length > 0 ? `no track matches ${named.join(', ')}${rest}` : null);
    });
  }
}

async function linesIn(bytes: Buffer, path: string): Promise<PlaylistLine[]> {
  const format = await detectFormat(bytes.subarray(0, DETECTION_BYTES), path);
  if (!isPlaylistSyntax(format)) throw invalid('It is not a playlist, despite its name.');
  return (await readPlaylistFile(bytes, format)).lines;
}

function setProblem(
  tx: Transaction,
  { id, sourceId, path }: KnownPlaylistFile,
  message: string | null,
): Promise<void> {
  const problem = { id: PLAYLIST_PROBLEM_PREFIX + id, sourceId, path, stamp: null };
  return message === null
    ? deleteProblems(tx, [problem.id])
    : saveProblems(tx, [{ ...problem, message: cleanText(message) ?? '' }]);
}

/** Stops following a playlist file, and deletes the playlist that it made. */
export async function dropPlaylistFile(
  tx: Transaction,
  origin: Origin,
  { id, playlistId }: KnownPlaylistFile,
): Promise<void> {
  const [playlist] = playlistId === null ? [] : (await loadPlaylists(tx, [playlistId])).values();
  if (playlist && !playlist.deleted)
    await appendPlaylistChanges(tx, origin, playlist, [{ type: 'PlaylistDeleted', data: {} }]);
  await deletePlaylistFile(tx, id);
  await deleteProblems(tx, [PLAYLIST_PROBLEM_PREFIX + id]);
}
