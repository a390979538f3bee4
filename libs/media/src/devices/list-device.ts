import { lstat } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { childPath, codeOf, isHiddenName } from '@ledgerline/domain';
import type { DeviceContents } from '@ledgerline/domain';

const statOf = promisify(lstat);
/** What a system keeps to itself, or has a name that is not UTF-8. No sync wrote there. */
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
