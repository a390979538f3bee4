import { link, lstat, mkdir, readFile, realpath, rename, rm, unlink, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join, relative } from 'node:path';
import { codeOf, conflict, notFound, unavailable, type TrashedFile } from '@ledgerline/domain';
import { readableName } from '../files/file-names';
import { bytesOf, percentDecode, percentEncode, toBytePath, trashFoldersFor } from './trash-folders';
import type { BytePath, TrashFolder, TrashSetup } from './trash-folders';

/** Leaves room for a number, an extension and `.trashinfo` within a name's 255 bytes. */
const LONGEST_STEM_BYTES = 200;

/** Renames a file into the freedesktop.org trash of its file system. It is never copied or deleted. */
export async function moveToTrash(path: string | Buffer, setup: TrashSetup): Promise<TrashedFile> {
  const given = toBytePath(path);
  const folder = await realpath(bytesOf(dirname(given)), 'latin1');
  const file = join(folder, basename(given));
  if ((await lstat(bytesOf(file))).isDirectory()) {
    throw conflict('A folder has taken the place of its file. Scan again.');
  }
  for await (const trash of trashFoldersFor(folder, setup)) {
    const trashed = await reserveName(trash, file);
    try {
      await rename(bytesOf(file), pathsOf(trashed).file);
      return trashed;
    } catch (error) {
      await rm(pathsOf(trashed).info, { force: true });
      // Two mounts of one file system look alike, but nothing is renamed across them.
      if (codeOf(error) !== 'EXDEV') throw error;
    }
  }
  throw unavailable(
    `Its disk has no trash that can be used. Make a folder .Trash-${process.getuid?.() ?? 'UID'} at the top of that disk, owned by this user.`,
  );
}

/** False once the trash was emptied, or the file was taken out by other means. */
export async function isInTrash(trashed: TrashedFile): Promise<boolean> {
  const { file, info } = pathsOf(trashed);
  return (await readFile(info, 'utf8').catch(() => null)) === trashed.info && (await exists(file));
}

/** Makes the folders that are gone, and never replaces a file. */
export async function restoreFromTrash(trashed: TrashedFile, path: string | Buffer): Promise<void> {
  if (!(await isInTrash(trashed))) {
    throw notFound(
      'Its file is no longer in the trash. Mount its disk, or scan again if it was put back by other means.',
    );
  }
  const { file, info } = pathsOf(trashed);
  await mkdir(bytesOf(dirname(toBytePath(path))), { recursive: true });
  try {
    // Unlike a rename, a link fails if the name is taken.
    await link(file, path);
  } catch {
    if (await exists(path)) {
      throw conflict('Another file is in its place. Move that away, and restore again.');
    }
    // Some file systems have no links.
    await rename(file, path);
  }
  await rm(file, { force: true });
  await unlink(info);
}

/** Creating the info file is what claims a name, against every other program too. */
async function reserveName({ path, top }: TrashFolder, file: BytePath): Promise<TrashedFile> {
  const origin = percentEncode(top === undefined ? file : relative(top, file));
  const info = `[Trash Info]\nPath=${origin}\nDeletionDate=${localTime(new Date())}\n`;
  const readable = readableName(bytesOf(basename(file)));
  const extension = extname(readable);
  const stem = [...basename(readable, extension)];
  while (Buffer.byteLength(stem.join('')) > LONGEST_STEM_BYTES) stem.pop();

  for (let number = 1; ; number++) {
    const name = `${stem.join('')}${number > 1 ? `.${number}` : ''}${extension}`;
    const trashed = { folder: percentEncode(path), name, info };
    if (await exists(pathsOf(trashed).file)) continue;
    try {
      await writeFile(pathsOf(trashed).info, info, { flag: 'wx', mode: 0o600, flush: true });
      return trashed;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

function pathsOf({ folder, name }: TrashedFile): { file: Buffer; info: Buffer } {
  const under = (path: string): Buffer => bytesOf(join(percentDecode(folder), toBytePath(path)));
  return { file: under(`files/${name}`), info: under(`info/${name}.trashinfo`) };
}

function localTime(date: Date): string {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

function exists(path: string | Buffer): Promise<boolean> {
  return lstat(path).then(
    () => true,
    () => false,
  );
}
