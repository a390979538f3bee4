import type { Stats } from 'node:fs';
import { access, constants, open, rename, rm, stat, writeFile, type FileHandle } from 'node:fs/promises';
import { newId } from '@ledgerline/domain';
import { stampOf } from '../files/disk-file';
import { TagWriteRefusal } from './splice';

const ANY_WRITE_BIT = 0o222;
const PERMISSION_BITS = 0o7777;

/** With its closing slash. */
function folderOf(path: Buffer): Buffer {
  return path.subarray(0, path.lastIndexOf('/') + 1);
}

/** Root may write anything, and a rename asks only the folder, so the mode is looked at as well. */
async function isWritable(path: Buffer): Promise<boolean> {
  if (((await stat(path)).mode & ANY_WRITE_BIT) === 0) return false;
  return access(path, constants.W_OK).then(
    () => true,
    () => false,
  );
}

export async function checkReplaceable(path: Buffer): Promise<void> {
  if (!(await isWritable(path))) throw new TagWriteRefusal('it is read-only. Make it writable, and scan');
  if (!(await isWritable(folderOf(path))))
    throw new TagWriteRefusal('its folder is read-only. Make it writable');
}

/** Only what differs is set, as FAT and many network shares refuse any such call. */
async function copyOwnership(copy: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  const made = await copy.stat();
  if (made.uid !== uid || made.gid !== gid) {
    await copy.chown(uid, gid).catch(() => {
      throw new TagWriteRefusal('its owner and group could not be kept. Write it as its owner');
    });
  }
  if (made.mode !== mode) await copy.chmod(mode & PERMISSION_BITS);
}

/** Makes a rename outlast a power cut, on the file systems that can. */
export async function flushFolder(folder: string | Buffer): Promise<void> {
  const handle = await open(folder, 'r').catch(() => null);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/**
 * Puts `bytes` in the place of the file at `path`, which is no link, by way of a hidden copy beside it.
 * If `check` throws, or the file is no longer as `original` shows it, it stays and the copy is removed.
 */
export async function replaceFile<Checked>(
  path: Buffer,
  original: Stats,
  bytes: AsyncIterable<Uint8Array>,
  check: (copyPath: Buffer, size: number) => Promise<Checked>,
  signal?: AbortSignal,
): Promise<{ checked: Checked; stats: Stats }> {
  const copyPath = Buffer.concat([folderOf(path), Buffer.from(`.ledgerline-${newId()}.tmp`)]);
  const copy = await open(copyPath, 'wx', 0o600);
  try {
    await writeFile(copy, bytes, { signal });
    await copyOwnership(copy, original);
    await copy.sync();
    const checked = await check(copyPath, (await copy.stat()).size);
    if (stampOf(await stat(path)) !== stampOf(original)) {
      throw new TagWriteRefusal('another program changed it during the write. Scan, and write again');
    }
    await rename(copyPath, path);
    const stats = await copy.stat();
    await flushFolder(folderOf(path));
    return { checked, stats };
  } catch (error) {
    await rm(copyPath, { force: true });
    throw error;
  } finally {
    await copy.close();
  }
}
