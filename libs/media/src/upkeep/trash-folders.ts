import { lstat, mkdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export interface TrashSetup {
  /** `$XDG_DATA_HOME/Trash`. */
  homeTrash: string;
  /** Which file system holds a path. By default the system is asked. */
  deviceOf?: (path: Buffer) => Promise<number>;
}

export interface TrashFolder {
  path: BytePath;
  /** For a volume's own trash, the folder that the paths in it are relative to. */
  top?: BytePath;
}

const STICKY_BIT = 0o1000;
const PRIVATE = 0o700;

/** The trashes that a file in `folder` can be renamed into, in the specification's order, each made when reached. */
export async function* trashFoldersFor(folder: BytePath, setup: TrashSetup): AsyncGenerator<TrashFolder> {
  const { deviceOf = async (path: Buffer): Promise<number> => (await stat(path)).dev } = setup;
  const device = await deviceOf(bytesOf(folder));
  const isOnDevice = (path: BytePath): Promise<boolean> =>
    deviceOf(bytesOf(path)).then(
      (other) => other === device,
      () => false,
    );

  const home = toBytePath(setup.homeTrash);
  if ((await makeParts(home)) && (await isOnDevice(home))) yield { path: home };

  let top = folder;
  while (dirname(top) !== top && (await isOnDevice(dirname(top)))) top = dirname(top);
  const uid = process.getuid?.();
  if (uid === undefined) return;
  const shared = await lstat(bytesOf(join(top, '.Trash'))).catch(() => null);
  const paths = [
    ...(shared?.isDirectory() && shared.mode & STICKY_BIT ? [join(top, '.Trash', String(uid))] : []),
    join(top, `.Trash-${uid}`),
  ];
  for (const path of paths) {
    if ((await makeOwnFolder(path, top, uid)) && (await makeParts(path))) yield { path, top };
  }
}

/** A link, or another user's folder, is not trusted. A disk without owners shows one owner for everything. */
async function makeOwnFolder(path: BytePath, top: BytePath, uid: number): Promise<boolean> {
  await mkdir(bytesOf(path), PRIVATE).catch(() => undefined);
  const found = await lstat(bytesOf(path)).catch(() => null);
  return found?.isDirectory() === true && [uid, (await stat(bytesOf(top))).uid].includes(found.uid);
}

async function makeParts(trash: BytePath): Promise<boolean> {
  try {
    for (const part of ['files', 'info']) {
      await mkdir(bytesOf(join(trash, part)), { recursive: true, mode: PRIVATE });
    }
    return true;
  } catch {
    return false;
  }
}

/** A path with one character for each byte, so that `node:path` can work on names that are not UTF-8. */
export type BytePath = string;

export function toBytePath(path: string | Buffer): BytePath {
  return Buffer.from(path).toString('latin1');
}

export function bytesOf(path: BytePath): Buffer {
  return Buffer.from(path, 'latin1');
}

export function percentEncode(path: BytePath): string {
  return path.replace(/[^\w./~-]/g, (byte) => `%${bytesOf(byte).toString('hex').toUpperCase()}`);
}

export function percentDecode(text: string): BytePath {
  return text.replace(/%([0-9A-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
