import { constants, lstat, mkdir, open, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import {
  codeOf,
  conflict,
  folderOf,
  formatManifest,
  formatManifestAdditions,
  invalid,
  MAX_KEY_FILE_SIZE,
  MAX_MANIFEST_BYTES,
  newId,
  parseIsAudioPlayer,
  parseManifest,
  parseMpi,
} from '@ledgerline/domain';
import type { DeviceDescription, Manifest, ManifestFile } from '@ledgerline/domain';
import { describeFileError, OPEN_FLAGS } from '../files/disk-file';
import { decodeText } from '../text/decode-text';

const OWN_FOLDER = '.ledgerline';
const MANIFEST_NAME = /^([0-9a-f]{20})\.jsonl$/;

/** The ids of the devices, of any library, whose manifests are in a folder. */
export async function deviceIdsAt(root: string): Promise<string[]> {
  const names = await readdir(join(root, OWN_FOLDER)).catch(() => []);
  return names.flatMap((name) => MANIFEST_NAME.exec(name)?.[1] ?? []);
}

/**
 * A device's files. Its manifest is also the proof that it is plugged in, and every file is made beside the
 * manifest first. Nothing makes that folder but `claim`, so a write to a device that has gone fails.
 */
export class DeviceFolder {
  private readonly own: string;
  private readonly manifest: string;

  constructor(
    readonly root: string,
    private readonly deviceId: string,
  ) {
    this.own = join(root, OWN_FOLDER);
    this.manifest = join(this.own, `${deviceId}.jsonl`);
  }

  async isConnected(): Promise<boolean> {
    const [folder, file] = await Promise.all(
      [this.own, this.manifest].map((path) => lstat(path).catch(() => null)),
    );
    return Boolean(folder?.isDirectory() && file?.isFile());
  }

  /** Marks the folder as this device. A manifest that it has already stays. */
  async claim(): Promise<void> {
    if (await this.isConnected()) return;
    await makeRealFolder(this.own);
    await writeFlushed(this.manifest, formatManifest([]), 'create');
  }

  async readManifest(): Promise<Manifest> {
    const bytes = await readSmallFile(this.manifest, MAX_MANIFEST_BYTES).catch((error: unknown) => {
      throw invalid(`The manifest ${this.manifest} cannot be read: ${describeFileError(error)}`);
    });
    return parseManifest(textOf(bytes));
  }

  addToManifest(entries: readonly ManifestFile[]): Promise<void> {
    return writeFlushed(this.manifest, formatManifestAdditions(entries), 'append');
  }

  async replaceManifest(entries: Iterable<ManifestFile>): Promise<void> {
    await rename(this.stagedPath(await this.stageText(formatManifest(entries))), this.manifest);
  }

  /** The folder in which files are made. */
  private get staging(): string {
    return join(this.own, `${this.deviceId}.parts`);
  }

  stagedPath(name: string): string {
    return join(this.staging, name);
  }

  openStaging(): Promise<void> {
    return makeRealFolder(this.staging);
  }

  /** Also takes away what a killed sync left. */
  clearStaging(): Promise<void> {
    return rm(this.staging, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Gives the staged file's name. */
  async stageText(text: string): Promise<string> {
    const name = `${newId()}.part`;
    await writeFlushed(this.stagedPath(name), text, 'create');
    return name;
  }

  pathOf(path: string): string {
    return join(this.root, path);
  }

  async holds(path: string): Promise<boolean> {
    return (await lstat(this.pathOf(path)).catch(() => null)) !== null;
  }

  /** Moves a file that is on the device, given by its absolute path, to `path`. */
  async moveTo(from: string, path: string): Promise<void> {
    await lstat(from);
    let folder = this.root;
    for (const name of path.split('/').slice(0, -1)) await makeRealFolder((folder = join(folder, name)));
    await rename(from, this.pathOf(path));
  }

  remove(path: string): Promise<void> {
    return rm(this.pathOf(path), { force: true });
  }

  /** Removes the folders around `path` that are empty, but none of the first `keptDepth` levels. */
  async removeEmptyFolders(path: string, keptDepth: number): Promise<void> {
    for (
      let folder = folderOf(path);
      folder !== '' && folder.split('/').length > keptDepth;
      folder = folderOf(folder)
    ) {
      const isGone = await rmdir(this.pathOf(folder)).then(
        () => true,
        (error: unknown) => codeOf(error) === 'ENOENT',
      );
      if (!isGone) return;
    }
  }
}

async function makeRealFolder(path: string): Promise<void> {
  try {
    await mkdir(path);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    if (!(await lstat(path)).isDirectory()) {
      throw conflict(`${path} is a file or a link, where a folder is needed. Remove it.`);
    }
  }
}

/** A line that was cut off inside a character must not make the others unreadable. */
function textOf(bytes: Buffer): string {
  return bytes[0] === '{'.charCodeAt(0) && bytes[1] !== 0 ? bytes.toString() : decodeText(bytes);
}

/** Refuses a pipe, a folder and anything over `limit` bytes without reading it. */
export async function readSmallFile(path: string, limit: number): Promise<Buffer> {
  const file = await open(path, OPEN_FLAGS);
  try {
    const stats = await file.stat();
    if (stats.isFile() && stats.size <= limit) return await file.readFile();
    throw invalid(`It is not a file of at most ${limit.toLocaleString('en')} bytes. Remove it.`);
  } finally {
    await file.close();
  }
}

/** Writes a new file, or adds to one that is no link, and waits until the device has it. */
export async function writeFlushed(path: string, text: string, mode: 'create' | 'append'): Promise<void> {
  const file = await open(
    path,
    mode === 'create' ? 'wx' : constants.O_WRONLY | constants.O_APPEND | constants.O_NOFOLLOW,
  );
  try {
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** The first that exists wins. */
const DESCRIPTION_NAMES = [/^\.audio_player\.mpi$/i, /^\.is_audio_player$/i, /^[^.].*\.mpi$/i];

/** What the files at the top of a device say of it, or null when it has none. */
export async function findDeviceDescription(root: string): Promise<DeviceDescription | null> {
  const names = (await readdir(root)).sort();
  const [name] = DESCRIPTION_NAMES.flatMap((pattern) => names.filter((one) => pattern.test(one)));
  return name === undefined ? null : readDeviceDescription(join(root, name));
}

export async function readDeviceDescription(file: string): Promise<DeviceDescription> {
  try {
    const text = decodeText(await readSmallFile(file, MAX_KEY_FILE_SIZE));
    return /\.mpi$/i.test(file) ? parseMpi(text) : parseIsAudioPlayer(text);
  } catch (error) {
    const cause = describeFileError(error).replace(/\.$/, '');
    throw invalid(`The device description ${file} cannot be read: ${cause}.`);
  }
}
