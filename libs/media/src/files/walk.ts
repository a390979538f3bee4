import { isUtf8 } from 'node:buffer';
import { lstatSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import {
  childPath,
  codeOf,
  isClutter,
  isCueSheetName,
  isHiddenName,
  isPlaylistFileName,
  Scope,
} from '@ledgerline/domain';
import type { Listing, LocalSource } from '@ledgerline/domain';
import { describeFileError, inodeOf, stampOf } from './disk-file';
import { holdsAudio, markersIn } from './disk-skipping';
import { isAnyAudioName, isAudioFileName, readableName, unreadAudioReason } from './file-names';
import { IgnoreRules } from './ignore-rules';

const FILES_IN_A_PART = 200;
const NOT_ASCII = /[\x80-\xff]/;

export interface WalkRequest {
  source: LocalSource;
  /** The paths of the scope. */
  paths: readonly string[];
  /** The roots of the other local sources, which list their own files. */
  otherRoots: readonly string[];
}

/** `raw` and `real` have one character for each byte, as a name need not be UTF-8. */
interface Entry {
  path: string;
  /** The path under the root as the disk spells it. */
  raw: string;
  /** The absolute path without links. */
  real: string;
  device: number;
  mount?: string;
  /** Those of the folder that holds it. */
  rules: IgnoreRules;
}

/** One walk of a source. It uses synchronous calls, which are much cheaper, so it belongs in a thread. */
export class Walk {
  followedLink = false;
  private part: Listing = emptyListing();
  private links: Entry[] = [];
  private readonly scope: Scope;
  /** Real paths that are listed in their own right: the sources, then each link's target once it is followed. */
  private readonly claimed = new Set<string>();

  constructor(
    private readonly request: WalkRequest,
    private readonly handOn: (part: Listing) => void,
  ) {
    this.scope = new Scope(request.paths);
  }

  /** Throws only when the root itself cannot be read. */
  run(): void {
    const { source, otherRoots } = this.request;
    const real = realBytesOf(source.root);
    this.claimed.add(real);
    for (const root of otherRoots) {
      try {
        this.claimed.add(realBytesOf(root));
      } catch {
        // A source that is out of reach lists nothing.
      }
    }
    const rules = IgnoreRules.of(source.ignore);
    this.visitFolder({ path: '', raw: '', real, device: statSync(source.root).dev, rules });
    while (this.links.length > 0) this.followLinks();
    this.handOn(this.part);
  }

  private visitFolder(folder: Entry): void {
    const { device, mount } = folder;
    const names = readdirSync(this.onDisk(folder), 'latin1');
    const rules = folder.rules.inside(folder.path, markersIn(this.onDisk(folder), names));
    if (typeof rules === 'string') return this.skip(folder, true, rules);
    for (const bytes of names) {
      const name = NOT_ASCII.test(bytes) ? readableName(Buffer.from(bytes, 'latin1')) : bytes;
      const path = childPath(folder.path, name);
      if (isClutter(name) || !this.scope.touches(path)) continue;
      this.visit({
        path,
        raw: childPath(folder.raw, bytes),
        real: folder.real + sep + bytes,
        device,
        mount,
        rules,
      });
    }
  }

  /** Lists a file, enters a folder, or puts a link aside. */
  private visit(entry: Entry): void {
    try {
      const stats = lstatSync(this.onDisk(entry), { throwIfNoEntry: false });
      if (!stats || this.claimed.has(entry.real)) return;
      const isFolder = stats.isSymbolicLink() ? !isScanned(entry.path) : stats.isDirectory();
      if (!isFolder && !isScanned(entry.path)) return;
      const reason =
        entry.rules.reasonToSkip(entry.path, isFolder) ?? (isFolder ? null : unreadAudioReason(entry.path));
      if (reason !== null) this.skip(entry, isFolder, reason);
      else if (stats.isSymbolicLink()) this.links.push(entry);
      else if (stats.isFile()) this.addFile(entry, stats);
      else if (stats.isDirectory()) this.visitFolder(onDevice(entry, stats));
    } catch (error) {
      this.noteGap(entry, error);
    }
  }

  /** Links wait until real folders are done, so a file is listed under its own name where it has one. */
  private followLinks(): void {
    const links = this.links.sort((a, b) => (a.raw < b.raw ? -1 : 1));
    this.links = [];
    const fileLinks: [Entry, Stats][] = [];
    for (const link of links) {
      try {
        const [stats, real] = [statSync(this.onDisk(link)), realBytesOf(this.onDisk(link))];
        if (!stats.isDirectory()) fileLinks.push([{ ...link, real }, stats]);
        else if (!this.leadsAboveRoot(real) && this.claim(real))
          this.visitFolder(onDevice({ ...link, real }, stats));
      } catch (error) {
        const dangling = codeOf(error) === 'ENOENT' || codeOf(error) === 'ELOOP';
        if (dangling)
          this.part.gaps.push({ path: link.path, message: 'the link leads nowhere', failed: false });
        else this.noteGap(link, error);
      }
    }
    for (const [link, stats] of fileLinks) {
      if (isScanned(link.path) && this.claim(link.real) && stats.isFile()) this.addFile(link, stats);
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
    const { files, playlistFiles } = this.part;
    const list = isAudioFileName(path) ? files : isScanned(path) ? playlistFiles : undefined;
    if (!list || !this.scope.covers(path)) return;
    list.push({
      place: { sourceId: this.request.source.id, path, rawPath: rawPathOf(raw), mount },
      size: stats.size,
      stamp: stampOf(stats),
      inode: inodeOf(stats),
    });
    if (list.length < FILES_IN_A_PART) return;
    this.handOn(this.part);
    this.part = emptyListing();
  }

  private skip(entry: Entry, isFolder: boolean, reason: string): void {
    const { path } = entry;
    const hasAudio = isFolder ? holdsAudio(this.onDisk(entry)) : isAnyAudioName(path);
    this.part.skipped.push({ path, isFolder, reason, holdsAudio: hasAudio });
  }

  private noteGap({ path }: Entry, error: unknown): void {
    this.part.gaps.push({ path, message: describeFileError(error), failed: true });
  }

  private onDisk({ raw }: Entry): string | Buffer {
    const prefix = this.request.source.root + sep;
    return NOT_ASCII.test(raw)
      ? Buffer.concat([Buffer.from(prefix), Buffer.from(raw, 'latin1')])
      : prefix + raw;
  }
}

export function isScanned(name: string): boolean {
  return isAnyAudioName(name) || isPlaylistFileName(name) || isCueSheetName(name);
}

export function emptyListing(): Listing {
  return { files: [], playlistFiles: [], gaps: [], skipped: [] };
}

function rawPathOf(raw: string): string | undefined {
  const bytes = NOT_ASCII.test(raw) ? Buffer.from(raw, 'latin1') : undefined;
  return bytes && !isUtf8(bytes) ? bytes.toString('base64') : undefined;
}

function onDevice(folder: Entry, stats: Stats): Entry {
  return stats.dev === folder.device ? folder : { ...folder, device: stats.dev, mount: folder.path };
}

function realBytesOf(path: string | Buffer): string {
  return realpathSync.native(path, 'latin1');
}
