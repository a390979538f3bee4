import { mkdir, readdir, rm, stat, statfs, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, newId, Outage, unavailable } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { describeFileError } from '@ledgerline/media';
import type { AudioFile } from '@ledgerline/sources';

const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;
const LEAST_ROOM_BYTES = 64 * 1024;
const FOLDER_NAME = /^work-[0-9a-f]{20}$/;

const swept = new WeakSet<Library>();

/** Removes the work folders that killed processes left, once they are this old. */
export async function sweepWorkFolders(cacheFolder: string, ageMs = ABANDONED_AFTER_MS): Promise<void> {
  for (const name of (await readdir(cacheFolder).catch(() => [])).filter((one) => FOLDER_NAME.test(one))) {
    const folder = join(cacheFolder, name);
    const stats = await stat(folder).catch(() => null);
    if (stats && Date.now() - stats.mtimeMs >= ageMs) await remove(folder);
  }
}

function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true }).catch(() => undefined);
}

/** Lends an empty folder in the cache, since the system's temporary one is often held in memory. */
export async function withWorkFolder<T>(library: Library, work: (folder: string) => Promise<T>): Promise<T> {
  const { cacheFolder } = library.config;
  if (!swept.has(library)) await sweepWorkFolders(cacheFolder);
  swept.add(library);
  const folder = join(cacheFolder, `work-${newId()}`);
  await mkdir(folder, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    if (codeOf(error) === 'ENOSPC') throw cacheIsFull(cacheFolder);
    const cause = describeFileError(error);
    throw unavailable(`Cannot write in ${cacheFolder}: ${cause}. Check its disk.`);
  });
  try {
    return await work(folder);
  } catch (error) {
    // A write, a download and ffmpeg each tell of a full disk in their own way, so the disk itself is asked.
    const disk = await statfs(folder).catch(() => null);
    throw disk?.blocks && disk.bavail * disk.bsize < LEAST_ROOM_BYTES ? cacheIsFull(cacheFolder) : error;
  } finally {
    await remove(folder);
  }
}

function cacheIsFull(cacheFolder: string): Outage {
  return new Outage(`Cannot write in ${cacheFolder}: its disk is full. Free some space.`);
}

/** ffmpeg takes the extension as a hint where the first bytes leave doubt. */
function namedLike(name: string, stem: string): string {
  return stem + (/\.\w{1,5}$/.exec(name)?.[0] ?? '');
}

/** Where the file is on a disk. A remote one is fetched into `folder`. */
export async function localPathOf(
  file: AudioFile,
  folder: string,
  signal: AbortSignal,
): Promise<string | Buffer> {
  if (file.path !== null) return file.path;
  const path = join(folder, namedLike(file.name, 'download'));
  const chunks = await file.read({ start: 0, end: file.size - 1 }, signal);
  await writeFile(path, chunks, { signal }).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOSPC') throw error;
    const name = JSON.stringify(file.name);
    throw unavailable(`The cache's disk has no room for ${name}. Free some space.`);
  });
  return path;
}

/** A name that is not UTF-8 cannot be passed to a program, so a link to it is made in `folder`. */
export async function pathForFfmpeg(path: string | Buffer, folder: string): Promise<string> {
  if (typeof path === 'string') return path;
  const link = join(folder, namedLike(path.toString('latin1'), 'link'));
  await symlink(path, link);
  return link;
}
