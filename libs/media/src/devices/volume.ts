import { readFile, realpath, stat, statfs } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { DeviceFilesystem } from '@ledgerline/domain';

export interface Volume {
  filesystem: Exclude<DeviceFilesystem, 'auto'>;
  freeBytes: number;
  totalBytes: number;
  blockSize: number;
}

/** Linux's numbers. NTFS and Windows shares refuse what FAT does, and FUSE is how many systems mount exFAT. */
const FILESYSTEM_OF_TYPE = new Map<number, Volume['filesystem']>([
  [0x4d44, 'fat'],
  [0x2011bab0, 'exfat'],
  ...[0x65735546, 0x5346544e, 0x7366746e, 0xff534d42, 0xfe534d42].map((type) => [type, 'fat'] as const),
]);

/** Other systems' numbers are not fixed, so there every device gets the names that are safe on all. */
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
