import { childPath, folderOf, isWithinAny, SLASH_IN_NAME } from '../sources/paths';
import { cleanText } from '../text';
import type { FilePlace, TrackStatus } from '../tracks/track';

/** A file as a listing shows it, before it is opened. */
export interface ListedFile {
  place: FilePlace;
  size: number;
  /** Changes whenever the content may have. */
  stamp: string;
  /** Stays with a local file when it is renamed, where the file system can tell. */
  inode?: string;
  /** Reached through a shortcut, so it may well lie somewhere else too. */
  alias?: boolean;
  /** The Drive folder that holds it. */
  parentId?: string;
}

/** A part of a source that could not be listed, so nothing under it is proven absent. */
export interface Gap {
  path: string;
  message: string;
  /** True for an error. False for a broken link, whose files an admin can confirm as removed. */
  failed: boolean;
}

/** A file or folder that was seen and passed over. */
export interface Skipped {
  path: string;
  isFolder: boolean;
  /** Completes "skipped because". */
  reason: string;
  holdsAudio: boolean;
}

export interface Listing {
  files: ListedFile[];
  /** With the CUE sheets. */
  playlistFiles: ListedFile[];
  gaps: Gap[];
  skipped: Skipped[];
}

/** What the library remembers of a track's file. */
export interface KnownFile {
  trackId: string;
  status: TrackStatus;
  place: FilePlace;
  fingerprint: string | null;
  stamp: string | null;
  inode: string | null;
  /** An older reader read it last. */
  isOutdated: boolean;
}

/** Tells files apart within a source, even two whose names read alike. */
export function fileKey({ driveId, rawPath, path }: FilePlace): string {
  return driveId ?? (rawPath === undefined ? path : `\0${rawPath}`);
}

/** The files and folders that a scan of part of a source is about. */
export class Scope {
  readonly isWhole: boolean;
  private readonly covered: ReadonlySet<string>;
  private readonly above = new Set<string>();

  constructor(readonly paths: readonly string[]) {
    this.covered = new Set(paths);
    this.isWhole = this.covered.has('');
    for (const path of paths) {
      for (let folder = folderOf(path); folder !== ''; folder = folderOf(folder)) this.above.add(folder);
    }
  }

  covers(path: string): boolean {
    return this.isWhole || isWithinAny(path, this.covered);
  }

  /** Whether a walk must look at this path: it is covered, or leads to something that is. */
  touches(path: string): boolean {
    return this.covers(path) || this.above.has(path);
  }
}

/** Drive allows `/` in a name. A look-alike keeps it one step of the path, and folds back to `/` in a search. */
export function drivePath(folder: string, name: string): string {
  return childPath(folder, (cleanText(name) ?? '_').replaceAll('/', SLASH_IN_NAME));
}
