import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { sortKey } from '@ledgerline/domain';
import { forAdmins } from '@ledgerline/library';
import { checkLocalFolder } from '@ledgerline/sources';

const MOST_FOLDERS = 1000;

export interface ServerFolder {
  path: string;
  /** Null at the top. */
  parent: string | null;
  folders: { name: string; path: string }[];
  /** False when the folder holds more than are listed. */
  complete: boolean;
}

/** The folders in one folder of this machine, without hidden ones. It starts at home, or else at the top. */
export const listServerFolders = forAdmins(
  async (_library, _caller, given?: string): Promise<ServerFolder> => {
    const path = await (given === undefined
      ? checkLocalFolder(homedir()).catch(() => resolve('/'))
      : checkLocalFolder(given));
    const names: string[] = [];
    for (const entry of await readdir(path, { withFileTypes: true })) {
      if (!entry.name.startsWith('.') && (await isFolder(path, entry))) names.push(entry.name);
    }
    const sorted = names
      .map((name) => ({ name, key: sortKey(name) }))
      .sort((a, b) => (a.key < b.key ? -1 : 1));
    return {
      path,
      parent: dirname(path) === path ? null : dirname(path),
      folders: sorted.slice(0, MOST_FOLDERS).map(({ name }) => ({ name, path: join(path, name) })),
      complete: names.length <= MOST_FOLDERS,
    };
  },
);

async function isFolder(parent: string, entry: Dirent): Promise<boolean> {
  if (!entry.isSymbolicLink()) return entry.isDirectory();
  const target = await stat(join(parent, entry.name)).catch(() => null);
  return target?.isDirectory() === true;
}
