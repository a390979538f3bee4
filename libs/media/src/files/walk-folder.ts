import { isUtf8 } from 'node:buffer';
import { readdir, stat } from 'node:fs';
import type { Dirent, Stats } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { sep } from 'node:path';
import { promisify } from 'node:util';
import { childPath, codeOf, isHiddenName, isPlaylistFileName, Scope } from '@ledgerline/domain';
import type { Gap, ListedFile, Listing, LocalSource } from '@ledgerline/domain';
import pLimit from 'p-limit';
import { isAudioFileName } from '../file-types';
import { describeFileError } from './describe-error';
import { inodeOf, stampOf } from './disk-file';
import { readableName } from './file-names';

// The callback forms cost a third of what `fs/promises` does for each call.
const [readFolder, statOf] = [promisify(readdir), promisify(stat)];
const FOLDERS_AT_ONCE = 8;
const SLASH = Buffer.from('/');

export interface WalkOptions {
  scope: Scope;
  /** The roots of the other local sources, which list their own files. */
  otherRoots: readonly string[];
  signal?: AbortSignal;
}

interface Entry {
  path: string;
  /** The path under the root as the disk spells it. */
  raw: Buffer;
  /** The absolute path without links, one character for each byte. */
  real: string;
  device: number;
  mount?: string;
}

/** Lists the audio and playlist files of a local source. It throws only when the root itself cannot be read. */
export async function walkFolder(source: LocalSource, options: WalkOptions): Promise<Listing> {
  const { scope } = options;
  const walk = new Walk(source, options);
  await walk.run();
  if (scope.isWhole || !walk.followedLink) return walk;
  // Which of several links to one place counts must not depend on the part that is asked for.
  const { files, playlistFiles, gaps } = await walkFolder(source, { ...options, scope: new Scope(['']) });
  return {
    files: files.filter((file) => scope.covers(file.place.path)),
    playlistFiles: playlistFiles.filter((file) => scope.covers(file.place.path)),
    gaps: gaps.filter((gap) => scope.touches(gap.path)),
  };
}

class Walk implements Listing {
  readonly files: ListedFile[] = [];
  readonly playlistFiles: ListedFile[] = [];
  readonly gaps: Gap[] = [];
  followedLink = false;
  private readonly prefix: Buffer;
  private readonly inTurn = pLimit(FOLDERS_AT_ONCE);
  private links: Entry[] = [];
  /** Real paths that are listed in their own right: the sources, then each link's target once it is followed. */
  private readonly claimed = new Set<string>();

  constructor(
    private readonly source: LocalSource,
    private readonly options: WalkOptions,
  ) {
    this.prefix = Buffer.from(source.root + sep);
  }

  async run(): Promise<void> {
    const real = await realBytesOf(this.source.root);
    const others = await Promise.all(
      this.options.otherRoots.map((root) => realBytesOf(root).catch(() => real)),
    );
    for (const root of [real, ...others]) this.claimed.add(root);
    await this.visitFolder({
      path: '',
      raw: Buffer.alloc(0),
      real,
      device: (await statOf(this.source.root)).dev,
    });
    while (this.links.length > 0) await this.followLinks();
    for (const files of [this.files, this.playlistFiles])
      files.sort((a, b) => (a.place.path < b.place.path ? -1 : 1));
  }

  private async visitFolder(folder: Entry): Promise<void> {
    const subfolders = await this.inTurn(async () => {
      this.options.signal?.throwIfAborted();
      const names = await readFolder(this.onDisk(folder), { encoding: 'buffer', withFileTypes: true });
      return Promise.all(names.map((name) => this.visitName(folder, name)));
    });
    await Promise.all(subfolders.flatMap((subfolder) => (subfolder ? [this.enter(subfolder)] : [])));
  }

  private async enter(folder: Entry): Promise<void> {
    await this.visitFolder(folder).catch((error: unknown) => this.noteGap(folder, error));
  }

  /** Lists a file, puts a link aside, or gives back a folder to enter. */
  private async visitName(folder: Entry, dirent: Dirent<Buffer>): Promise<Entry | undefined> {
    const name = readableName(dirent.name);
    const path = childPath(folder.path, name);
    if (isHiddenName(name) || !this.options.scope.touches(path) || (dirent.isFile() && !isScanned(name)))
      return undefined;

    const raw = folder.path === '' ? dirent.name : Buffer.concat([folder.raw, SLASH, dirent.name]);
    const entry = { ...folder, path, raw, real: folder.real + sep + dirent.name.toString('latin1') };
    if (dirent.isSymbolicLink()) this.links.push(entry);
    else if (!this.claimed.has(entry.real)) {
      try {
        const stats = await statOf(this.onDisk(entry));
        if (stats.isDirectory()) return onDevice(entry, stats);
        this.addFile(entry, stats);
      } catch (error) {
        if (codeOf(error) !== 'ENOENT') this.noteGap(entry, error);
      }
    }
    return undefined;
  }

  /** Links wait until real folders are done, so a file is listed under its own name where it has one. */
  private async followLinks(): Promise<void> {
    const links = this.links.sort((a, b) => Buffer.compare(a.raw, b.raw));
    this.links = [];
    const fileLinks: [Entry, Stats][] = [];
    for (const link of links) {
      try {
        const [stats, real] = await Promise.all([statOf(this.onDisk(link)), realBytesOf(this.onDisk(link))]);
        if (!stats.isDirectory()) fileLinks.push([{ ...link, real }, stats]);
        else if (!this.leadsAboveRoot(real) && this.claim(real))
          await this.enter(onDevice({ ...link, real }, stats));
      } catch (error) {
        const dangling = codeOf(error) === 'ENOENT' || codeOf(error) === 'ELOOP';
        if (dangling) this.gaps.push({ path: link.path, message: 'the link leads nowhere', failed: false });
        else this.noteGap(link, error);
      }
    }
    for (const [link, stats] of fileLinks) {
      if (isScanned(link.path) && this.claim(link.real)) this.addFile(link, stats);
    }
  }

  private leadsAboveRoot(real: string): boolean {
    const [root = ''] = this.claimed;
    return real === sep || root.startsWith(real + sep);
  }

  /** False when the target is listed anyway. One inside a hidden folder is not, as with git-annex. */
  private claim(real: string): boolean {
    for (const steps = real.split(sep); steps.length > 0; steps.pop()) {
      if (this.claimed.has(steps.join(sep))) return false;
      if (isHiddenName(steps.at(-1) ?? '')) break;
    }
    this.claimed.add(real);
    this.followedLink = true;
    return true;
  }

  private addFile({ path, raw, mount }: Entry, stats: Stats): void {
    if (!stats.isFile() || !isScanned(path) || !this.options.scope.covers(path)) return;
    (isAudioFileName(path) ? this.files : this.playlistFiles).push({
      place: {
        sourceId: this.source.id,
        path,
        rawPath: isUtf8(raw) ? undefined : raw.toString('base64'),
        mount,
      },
      size: stats.size,
      stamp: stampOf(stats),
      inode: inodeOf(stats),
    });
  }

  private noteGap({ path }: Entry, error: unknown): void {
    this.options.signal?.throwIfAborted();
    this.gaps.push({ path, message: describeFileError(error), failed: true });
  }

  private onDisk({ raw }: Entry): Buffer {
    return Buffer.concat([this.prefix, raw]);
  }
}

export function isScanned(name: string): boolean {
  return isAudioFileName(name) || isPlaylistFileName(name);
}

function onDevice(folder: Entry, stats: Stats): Entry {
  return stats.dev === folder.device ? folder : { ...folder, device: stats.dev, mount: folder.path };
}

async function realBytesOf(path: string | Buffer): Promise<string> {
  return (await realpath(path, 'buffer')).toString('latin1');
}
