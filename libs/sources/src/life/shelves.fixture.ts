import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderOf, nameOf } from '@ledgerline/domain';
import { type StandInDrive } from '@ledgerline/testing';

/** A source's folder, as the person who keeps the files sees it. Paths are under it. */
export interface Shelf {
  readonly name: string;
  readonly kind: 'disk' | 'drive';
  /** What `scan` takes. */
  readonly address: string;
  /** A file that is already at the path is changed in place. */
  write(path: string, bytes: Buffer): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
  setReachable(isReachable: boolean): void;
  /** The `location` of a track whose file has this path. */
  locationOf(path: string): string;
}

export function diskShelf(name: string, parent: string): Shelf {
  const root = join(parent, name);
  const prepared = (path: string): string => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    return join(root, path);
  };
  return {
    name,
    kind: 'disk',
    address: root,
    write: (path, bytes) => writeFileSync(prepared(path), bytes),
    rename: (from, to) => renameSync(join(root, from), prepared(to)),
    remove: (path) => rmSync(join(root, path)),
    setReachable: (isReachable) =>
      isReachable ? renameSync(`${root} unplugged`, root) : renameSync(root, `${root} unplugged`),
    locationOf: (path) => join(root, path),
  };
}

/** `trashes` says, for each removal, whether the file goes to Drive's trash or is deleted for good. */
export function driveShelf(name: string, drive: StandInDrive, trashes: () => boolean): Shelf {
  const rootId = drive.addFolder(name);
  const ids = new Map([['', rootId]]);
  const folderId = (path: string): string => {
    const id = ids.get(path) ?? drive.addFolder(nameOf(path), folderId(folderOf(path)));
    ids.set(path, id);
    return id;
  };
  const take = (path: string): string => {
    const id = ids.get(path) ?? '';
    ids.delete(path);
    return id;
  };
  return {
    name,
    kind: 'drive',
    address: `drive:${rootId}`,
    write(path, bytes) {
      const id = ids.get(path);
      if (id) drive.replaceContent(id, bytes);
      else ids.set(path, drive.addFile(nameOf(path), folderId(folderOf(path)), bytes));
    },
    rename(from, to) {
      const id = take(from);
      drive.move(id, folderId(folderOf(to)));
      drive.rename(id, nameOf(to));
      ids.set(to, id);
    },
    remove: (path) => (trashes() ? drive.trash(take(path)) : drive.delete(take(path))),
    setReachable: (isReachable) => (isReachable ? drive.share(rootId) : drive.unshare(rootId, 'not-found')),
    locationOf: (path) => path,
  };
}
