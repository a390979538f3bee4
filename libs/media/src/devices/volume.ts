import { lstat } from 'node:fs';
import { readdir, readFile, realpath, stat, statfs } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { childPath, codeOf, isHiddenName } from '@ledgerline/domain';
import type { DeviceContents, DeviceFilesystem } from '@ledgerline/domain';

export interface Volume {
  filesystem: Exclude<DeviceFilesystem, 'auto'>;
  freeBytes: number;
  totalBytes: number;
  blockSize: number;
}

/** Linux's file system type numbers. NTFS and Windows shares refuse what FAT does, and FUSE is how many systems mount exFAT. */
const FILESYSTEM_OF_TYPE = new Map<number, Volume['filesystem']>([
  [0x4d44, 'fat'],
  [0x2011bab0, 'exfat'],
  ...[0x65735546, 0x5346544e, 0x7366746e, 0xff534d42, 0xfe534d42].map((type) => [type, 'fat'] as const),
]);

/** Only Linux has fixed type numbers. Elsewhere every device gets names that are safe on any file system. */
export function filesystemOfType(type: number, platform: string = process.platform): Volume['filesystem'] {
  return platform === 'linux' ? (FILESYSTEM_OF_TYPE.get(type) ?? 'native') : 'fat';
}

export async function volumeAt(path: string): Promise<Volume> {
  const { type, bsize, bavail, blocks } = await statfs(path);
  return {
    filesystem: filesystemOfType(type),
    freeBytes: bavail * bsize,
    totalBytes: blocks * bsize,
    blockSize: bsize,
  };
}

/** Whether the system's table of disks has one for this folder, which is not mounted now. */
export async function awaitsMount(folder: string, table = '/etc/fstab'): Promise<boolean> {
  const real = await realpath(folder);
  const lines = (await readFile(table, 'utf8').catch(() => '')).split('\n');
  const mountPoints = lines.flatMap((line) => /^\s*[^#\s]+\s+(\/\S*[^/\s])/.exec(line)?.[1] ?? []);
  if (!mountPoints.some((point) => point.replaceAll('\\040', ' ') === real)) return false;
  return (await stat(real)).dev === (await stat(dirname(real))).dev;
}

const statOf = promisify(lstat);
/** Errors from system folders and from names that are not UTF-8. No sync writes to either. */
const NOT_OURS = new Set<string | null>(['EACCES', 'EPERM', 'ENOENT', 'ENAMETOOLONG']);

/** Everything on a device that is not hidden. A link is listed, and never followed. */
export async function listDevice(root: string, signal?: AbortSignal): Promise<DeviceContents> {
  const folders = [''];
  const files = new Map<string, number | null>();
  const passOver = (error: unknown): null => {
    if (NOT_OURS.has(codeOf(error))) return null;
    throw error;
  };
  for (const folder of folders) {
    signal?.throwIfAborted();
    const listing = readdir(join(root, folder), { withFileTypes: true });
    const entries = (await (folder === '' ? listing : listing.catch(passOver))) ?? [];
    const visible = entries.filter(({ name }) => !name.startsWith('.'));
    const stats = await Promise.all(
      visible.map(async (entry) =>
        entry.isFile() ? statOf(join(root, folder, entry.name)).catch(passOver) : null,
      ),
    );
    for (const [index, entry] of visible.entries()) {
      const path = childPath(folder, entry.name);
      if (entry.isDirectory() && !isHiddenName(entry.name)) folders.push(path);
      else files.set(path, stats[index]?.size ?? null);
    }
  }
  return { folders: folders.slice(1), files };
}
