import { basename, dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import {
  actorOf,
  checkSmartPlaylistSize,
  derivedId,
  hasRole,
  importedPlaylistName,
  invalid,
  playlistNameOfFile,
  readNavidromePlaylist,
  requireRole,
  tooLarge,
} from '@ledgerline/domain';
import type { Caller, FolderMap, TableConventions, User } from '@ledgerline/domain';
import { forListeners, userNamed, type Library } from '@ledgerline/library';
import { codePageOf, decodeText, findTableHeader, readTable } from '@ledgerline/media';
import {
  checkPlaylistFileSize,
  detectFormat,
  emptySummary,
  importCatalogue,
  importOpml,
  keyOfPlaylistFile,
  matchLines,
  noteUnmatched,
  readPlaylistFile,
  SongIndex,
  withScanLease,
} from '@ledgerline/sources';
import type { ImportFormat, ImportJob, ImportSummary, PlaylistSyntax } from '@ledgerline/sources';
import { allowedSourceIds, withForeignDatabase } from '@ledgerline/store';
import { beetsLibrary, isBeets } from './beets';
import { importLibrary, recordPlaylist } from './import-library';
import { itunesLibrary } from './itunes';
import { isNavidrome, navidromeLibrary, noteLostOrder } from './navidrome';
import { readAll, readPart, withOpenFile } from './open-file';
import { startRecording } from './recording';
import { importRhythmboxPlaylists } from './rhythmbox-playlists';
import { rhythmboxLibrary } from './rhythmdb';
import { jsonRows, tableLibrary } from './tables';

export interface ImportOptions extends TableConventions {
  maps?: readonly FolderMap[];
  encoding?: string;
  /** The name of the user who gets the ratings, plays and playlists. Only an admin may give one. */
  forUser?: string;
  /** The one user of Navidrome's to import. */
  fromUser?: string;
  /** In place of the file's name, for the playlist that it holds. */
  playlistName?: string;
  /** Tells what would happen, and changes nothing. */
  dryRun?: boolean;
  /** What the sender called the file, when the path is only a temporary copy. */
  uploadedAs?: string;
  /** Called if a scan must finish first. */
  onWait?: () => void;
}

/** One file, and what was asked of it. */
interface FileImport extends ImportJob {
  library: Library;
  caller: Caller;
  receiver: User;
  options: ImportOptions;
  path: string;
  size: number;
  head: Buffer;
}

const MAX_LIBRARY_MIB = 4096;
/** The rest bring only one person's ratings, plays and playlists, or what an editor may add. */
const FOR_ADMINS: readonly (ImportFormat | 'database')[] = ['rhythmdb', 'database', 'opml', 'catalogue'];

/** Imports a file of any known format. Anyone may upload their own playlists, ratings and plays. */
export const importFile = forListeners(
  async (library, caller, path: string, options: ImportOptions = {}): Promise<ImportSummary> => {
    const { maps = [], encoding, forUser, uploadedAs, dryRun = false } = options;
    if (uploadedAs === undefined || forUser !== undefined) requireRole(caller, 'admin');
    const receiver = forUser === undefined ? caller : await userNamed(library.store, forUser);

    return withOpenFile(path, uploadedAs, async (file, size) => {
      const head = await readPart(file, 0);
      const format = await detectFormat(head, uploadedAs ?? path, encoding);
      if (FOR_ADMINS.includes(format)) requireRole(caller, 'admin');
      const summary = emptySummary(format === 'database' ? 'navidrome' : format, dryRun);
      await importAs(format, {
        ...startRecording(library.store, caller, uploadedAs ?? basename(path), summary),
        ...{ library, caller, receiver, options, path, size, head, maps, encoding },
        userId: receiver.id,
        read: () => readAll(file),
        folder: uploadedAs === undefined ? dirname(path) : null,
        mayEdit: hasRole(caller, 'editor'),
      });
      return summary;
    });
  },
);

async function importAs(format: ImportFormat | 'database', job: FileImport): Promise<void> {
  switch (format) {
    case 'm3u':
    case 'pls':
    case 'xspf':
      return importPlaylistFile(job, format);
    case 'nsp':
      return importSmartPlaylist(job);
    case 'rhythmbox-playlists':
      return importRhythmboxPlaylists(job);
    case 'rhythmdb':
      // A scan at the same time could add a file that is about to be recorded as missing.
      return withScanLease(job.store, { onWait: job.options.onWait }, (signal) =>
        importLibrary(job, rhythmboxLibrary(job), signal),
      );
    case 'opml':
      return importFeeds(job);
    case 'catalogue':
      return importShop(job);
  }
  if (job.size > MAX_LIBRARY_MIB * 2 ** 20)
    throw tooLarge(`A library may take at most ${MAX_LIBRARY_MIB} MiB. Split it.`);
  if (format === 'database') return importDatabase(job);
  return format === 'itunes' ? importLibrary(job, itunesLibrary(job)) : importTable(job, format === 'csv');
}

function listNameOf({ options, path }: FileImport, nameInFile?: string): string {
  return options.playlistName ?? nameInFile ?? playlistNameOfFile(options.uploadedAs ?? path);
}

/** Uploads of one name need not be one playlist, so their content tells which they are. */
async function listKeyOf({ options, path }: FileImport, name: string, content: unknown): Promise<string> {
  if (options.uploadedAs === undefined && options.playlistName === undefined) return keyOfPlaylistFile(path);
  return `upload:${derivedId(name, JSON.stringify(content))}`;
}

async function importPlaylistFile(job: FileImport, syntax: PlaylistSyntax): Promise<void> {
  const { store, userId, summary } = job;
  checkPlaylistFileSize(job.size);
  const { lines, name: nameInFile } = await readPlaylistFile(await buffer(job.read()), syntax, job.encoding);
  const index = await SongIndex.load(store, await allowedSourceIds(store, userId));
  const { trackIds, unmatched, stationsAdded } = await matchLines(lines, { ...job, index });
  const name = listNameOf(job);
  const key = await listKeyOf(
    job,
    name,
    lines.map((line) => line.locations[0] ?? line.title),
  );
  await recordPlaylist(job, { name, key }, { trackIds });
  summary.nameInFile = nameInFile === undefined ? null : importedPlaylistName(nameInFile);
  summary.matched = trackIds.length;
  summary.added += stationsAdded;
  for (const line of unmatched) noteUnmatched(summary, line);
}

async function importSmartPlaylist(job: FileImport): Promise<void> {
  checkSmartPlaylistSize(job.size);
  const playlist = readNavidromePlaylist(decodeText(await buffer(job.read()), job.encoding));
  const { selection } = playlist;
  const name = listNameOf(job, playlist.name);
  await recordPlaylist(job, { name, key: await listKeyOf(job, name, selection) }, { selection });
  job.summary.nameInFile = playlist.name === undefined ? null : importedPlaylistName(playlist.name);
  noteLostOrder(job.summary, name, playlist);
}

async function importTable(job: FileImport, isCsv: boolean): Promise<void> {
  const { options, read } = job;
  const encoding = job.encoding ?? (await codePageOf(read()));
  const header = isCsv ? await findTableHeader(job.head, encoding) : null;
  const lines = header ? () => readTable(read(), header, encoding) : () => jsonRows({ read, encoding });
  const list = { listName: listNameOf(job), isList: options.playlistName !== undefined };
  await importLibrary(job, await tableLibrary(lines, { ...options, ...list }));
}

function importDatabase(job: FileImport): Promise<void> {
  const { options, receiver } = job;
  return withForeignDatabase(job.path, async (database) => {
    if (isNavidrome(database)) {
      const users = { fromUser: options.fromUser, receiver, isReceiverNamed: options.forUser !== undefined };
      return importLibrary(job, await navidromeLibrary(job, database, users));
    }
    if (!isBeets(database))
      throw invalid("This database is neither Navidrome's nor beets'. Give navidrome.db or library.db.");
    job.summary.format = 'beets';
    return importLibrary(job, beetsLibrary(database, options));
  });
}

async function importFeeds({
  library,
  caller,
  path,
  encoding,
  origin,
  write,
  summary,
}: FileImport): Promise<void> {
  const { added, unchanged, skipped } = await importOpml(library, caller, path, { encoding, origin, write });
  Object.assign(summary, { added, unchanged });
  for (const reason of skipped) noteUnmatched(summary, { line: null, text: '', reason });
}

/** Removing the catalogue takes it back, so it is no batch to undo. */
async function importShop({ library, caller, path, encoding, write, summary }: FileImport): Promise<void> {
  const options = { encoding, write: summary.dryRun ? write : undefined };
  const { added, updated, unchanged, missing, skipped } = await importCatalogue(
    library,
    actorOf(caller),
    path,
    options,
  );
  Object.assign(summary, { added, updated, unchanged, missing, skipped });
}
