import { constants, open, type FileHandle } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import {
  actorOf,
  codeOf,
  hasRole,
  invalid,
  LedgerlineError,
  newBatch,
  playlistNameOfFile,
  requireRole,
} from '@ledgerline/domain';
import type { FolderMap } from '@ledgerline/domain';
import { forListeners, putPlaylist, userNamed } from '@ledgerline/library';
import { describeFileError } from '@ledgerline/media';
import {
  checkPlaylistFileSize,
  detectFormat,
  DETECTION_BYTES,
  emptySummary,
  importCatalogue,
  importOpml,
  isPlaylistSyntax,
  keyOfPlaylistFile,
  matchLines,
  noteUnmatched,
  readPlaylistLines,
  SongIndex,
  withScanLease,
} from '@ledgerline/sources';
import type { ImportJob, ImportSummary, PlaylistSyntax } from '@ledgerline/sources';
import { allowedSourceIds } from '@ledgerline/store';
import { importRhythmdb } from './import-rhythmdb';
import { importRhythmboxPlaylists } from './rhythmbox-playlists';

export interface ImportOptions {
  maps?: readonly FolderMap[];
  encoding?: string;
  /** The name of the user who gets the ratings, plays and playlists. Only an admin may give one. */
  forUser?: string;
  /** What the sender called the file, when the path is only a temporary copy. */
  uploadedAs?: string;
  /** Called if a scan must finish first. */
  onWait?: () => void;
}

/** Imports a file of any known format. Anyone may upload playlists of their own; all else is for an admin. */
export const importFile = forListeners(
  async (library, caller, path: string, options: ImportOptions = {}): Promise<ImportSummary> => {
    const { store } = library;
    const { maps = [], encoding, forUser, uploadedAs, onWait } = options;
    if (uploadedAs === undefined || forUser !== undefined) requireRole(caller, 'admin');
    const userId = forUser === undefined ? caller.id : (await userNamed(store, forUser)).id;

    return withOpenFile(path, uploadedAs, async (file, size) => {
      const format = await detectFormat(await readPart(file, 0), uploadedAs ?? path, encoding);
      const summary = emptySummary(format);
      const job: ImportJob = {
        ...{ store, origin: newBatch(actorOf(caller)), userId, maps, encoding, summary },
        read: () => readAll(file),
        mayAddStations: hasRole(caller, 'editor'),
      };
      if (isPlaylistSyntax(format)) {
        checkPlaylistFileSize(size);
        await importPlaylistFile(job, format, {
          path: uploadedAs ?? path,
          isUpload: uploadedAs !== undefined,
        });
      } else if (format === 'rhythmbox-playlists') await importRhythmboxPlaylists(job);
      else {
        requireRole(caller, 'admin');
        // A scan at the same time could add a file that is about to be recorded as missing.
        if (format === 'rhythmdb')
          await withScanLease(store, { onWait }, (signal) => importRhythmdb(job, signal));
        else if (format === 'opml') {
          const { added, unchanged, skipped } = await importOpml(library, caller, path, { encoding });
          Object.assign(summary, { added, unchanged });
          for (const reason of skipped) noteUnmatched(summary, { line: null, text: '', reason });
        } else {
          const { added, updated, unchanged, missing, skipped } = await importCatalogue(
            library,
            actorOf(caller),
            path,
            {
              encoding,
            },
          );
          Object.assign(summary, { added, updated, unchanged, missing, skipped });
        }
      }
      return summary;
    });
  },
);

/** The file stays open, so both readings see the same bytes even if Rhythmbox saves meanwhile. */
async function withOpenFile<T>(
  path: string,
  uploadedAs: string | undefined,
  use: (file: FileHandle, size: number) => Promise<T>,
): Promise<T> {
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK).catch((error: unknown) => {
    const kind = codeOf(error) === 'ENOENT' ? 'not-found' : 'invalid';
    throw new LedgerlineError(kind, `${path} cannot be read: ${describeFileError(error)}. Check the path.`);
  });
  try {
    const stats = await file.stat();
    if (!stats.isFile()) throw invalid('This is a folder or a pipe. Give a file.');
    return await use(file, stats.size);
  } catch (error) {
    if (!(error instanceof LedgerlineError)) throw error;
    throw new LedgerlineError(
      error.kind,
      `Cannot import ${uploadedAs ?? basename(path)}. ${error.message}`,
      error.hint,
    );
  } finally {
    await file.close();
  }
}

async function readPart(file: FileHandle, position: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(DETECTION_BYTES), { position });
  return buffer.subarray(0, bytesRead);
}

async function* readAll(file: FileHandle): AsyncGenerator<Buffer> {
  for (let position = 0; ;) {
    const part = await readPart(file, position);
    if (part.length === 0) return;
    position += part.length;
    yield part;
  }
}

/** `path` is absolute, or for an upload just the file's name. */
export async function importPlaylistFile(
  job: ImportJob,
  syntax: PlaylistSyntax,
  { path, isUpload }: { path: string; isUpload: boolean },
): Promise<void> {
  const { store, origin, userId, summary } = job;
  const lines = await readPlaylistLines(await buffer(job.read()), syntax, job.encoding);
  const index = await SongIndex.load(store, await allowedSourceIds(store, userId));
  const folder = isUpload ? null : dirname(path);
  const { trackIds, unmatched, stationsAdded } = await matchLines(lines, { ...job, index, folder });
  const name = playlistNameOfFile(path);
  const key = isUpload ? `upload:${name}` : await keyOfPlaylistFile(path);
  const put = await store.write((tx) => putPlaylist(tx, origin, { ownerId: userId, name, key, trackIds }));
  summary.playlists.push({ ...put, tracks: trackIds.length });
  summary.added += stationsAdded;
  for (const line of unmatched) noteUnmatched(summary, line);
}
