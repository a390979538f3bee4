import { extname } from 'node:path';
import {
  chunks,
  drivePath,
  isCueSheetName,
  isHiddenName,
  isPlaylistFileName,
  messageOf,
} from '@ledgerline/domain';
import type { DriveRef, FilePlace, Gap, ListedFile, Listing, Scope } from '@ledgerline/domain';
import { FOLDER_MIME_TYPE, isGoogleFault, type DriveClient, type DriveFile } from '@ledgerline/google';
import { isAudioFileName } from '@ledgerline/media';
import type { DriveItem } from '@ledgerline/store';
import pLimit from 'p-limit';

const FOLDERS_PER_LISTING = 40;
const REQUESTS_AT_ONCE = 4;
const MOST_FAILURES_IN_A_ROW = 4;

export function driveRefOf({ driveId = '', resourceKey }: FilePlace): DriveRef {
  return { id: driveId, resourceKey };
}

/** Changes whenever the file's bytes do. */
export function driveStampOf({ md5Checksum, size = 0, modifiedTime }: DriveFile): string {
  return md5Checksum ?? `${size} ${modifiedTime}`;
}
const GOOGLE_TYPES = 'application/vnd.google-apps.';

interface Item {
  file: DriveFile;
  path: string;
  /** Reached through a shortcut. */
  alias: boolean;
}

export interface DriveWalkOptions {
  drive: DriveClient;
  sourceId: string;
  scope: Scope;
  /** What earlier walks found outside the scope. A shortcut to one of those adds nothing. */
  reachedElsewhere: ReadonlySet<string>;
  /** Called before anything of a drive is listed. */
  enterDrive: (sharedDrive: string | null) => Promise<void>;
  signal: AbortSignal;
}

/** Uploaders set any MIME type, so once Google's own types are set aside, the name decides. */
export function isDriveAudio({ mimeType, name }: Pick<DriveFile, 'mimeType' | 'name'>): boolean {
  return !mimeType.startsWith(GOOGLE_TYPES) && isAudioFileName(name.trim());
}

/** A CUE sheet is listed as one. */
export function isDrivePlaylist({ mimeType, name }: Pick<DriveFile, 'mimeType' | 'name'>): boolean {
  return (
    !mimeType.startsWith(GOOGLE_TYPES) && (isPlaylistFileName(name.trim()) || isCueSheetName(name.trim()))
  );
}

/** A failure of the whole account or connection, as opposed to one of a single file or folder. */
export function stopsAllWork(error: unknown): boolean {
  return isGoogleFault(error, 'sign-in-needed', 'setup', 'quota-spent', 'rate-limited', 'cancelled');
}

/** Lists a Drive folder's tree, a level at a time. */
export class DriveWalk implements Listing {
  readonly files: ListedFile[] = [];
  readonly playlistFiles: ListedFile[] = [];
  readonly gaps: Gap[] = [];
  readonly entries = new Map<string, DriveItem>();
  rootIsEmpty = false;
  private readonly seen = new Set<string>();
  private failuresInARow = 0;
  private nextAbove: string | undefined;
  private shortcuts: Item[] = [];
  private readonly inTurn = pLimit(REQUESTS_AT_ONCE);

  constructor(private readonly options: DriveWalkOptions) {}

  /** Shortcuts wait until real folders are done, so a file is listed at its own place where it has one. */
  async run(root: DriveFile): Promise<this> {
    this.nextAbove = root.parents[0];
    for (let level = this.take([{ file: root, path: '', alias: false }]); level.length > 0;) {
      for (const { file } of level) await this.options.enterDrive(file.driveId ?? null);
      const children = await Promise.all(
        chunks(level, FOLDERS_PER_LISTING).map((some) => this.inTurn(() => this.childrenOf(some))),
      );
      level = this.take(children.flat());
      if (level.length === 0) level = this.take(await this.followShortcuts());
    }
    for (const files of [this.files, this.playlistFiles])
      files.sort((a, b) => (a.place.path < b.place.path ? -1 : 1));
    return this;
  }

  /** Lists the audio and playlist files among some items, and gives back the folders to enter. */
  private take(items: readonly Item[]): Item[] {
    const folders: Item[] = [];
    for (const item of items) {
      const { file } = item;
      if (this.seen.has(file.id) || file.trashed) continue;
      this.seen.add(file.id);
      if (file.shortcutDetails) this.shortcuts.push(item);
      else if (file.mimeType === FOLDER_MIME_TYPE) folders.push(item);
      else if (isDriveAudio(file)) this.files.push(this.listed(item));
      else if (isDrivePlaylist(file)) this.playlistFiles.push(this.listed(item));
      if (file.shortcutDetails || file.mimeType === FOLDER_MIME_TYPE || isDrivePlaylist(file))
        this.remember(file.id, item.path, file.driveId);
    }
    return folders;
  }

  private async childrenOf(folders: readonly Item[]): Promise<Item[]> {
    const { drive, signal } = this.options;
    const answers = await drive
      .listChildrenOfMany(
        folders.map((folder) => folder.file),
        signal,
      )
      .catch((error: unknown) => {
        if (stopsAllWork(error) || folders[0]?.path === '') throw error;
        return messageOf(error);
      });
    this.failuresInARow = typeof answers === 'string' ? this.failuresInARow + 1 : 0;
    if (typeof answers === 'string') return this.afterFailure(folders, answers);
    return folders.flatMap(({ file, path, alias }) => {
      const children = answers.get(file.id);
      if (path === '') this.rootIsEmpty = !children?.length;
      if (!children) this.gaps.push({ path, message: 'the folder is no longer shared', failed: false });
      return (children ?? [])
        .map((child) => ({ file: child, path: drivePath(path, child.name), alias }))
        .filter((child) => !isHiddenName(child.file.name) && this.isWanted(child));
    });
  }

  /** A shortcut to a file is listed with its target's extension, if its own name has none. */
  private isWanted({ file, path }: Item): boolean {
    const { scope } = this.options;
    return (
      scope.touches(path) || (!!file.shortcutDetails && scope.paths.some((one) => one.startsWith(`${path}.`)))
    );
  }

  /** One bad folder fails a joint query, so each is asked alone, until it is plain that Drive is down. */
  private async afterFailure(folders: readonly Item[], message: string): Promise<Item[]> {
    const children: Item[][] = [];
    for (const folder of folders) {
      if (folders.length > 1 && this.failuresInARow < MOST_FAILURES_IN_A_ROW)
        children.push(await this.childrenOf([folder]));
      else this.gaps.push({ path: folder.path, message, failed: true });
    }
    return children.flat();
  }

  private async followShortcuts(): Promise<Item[]> {
    const shortcuts = this.shortcuts.sort((a, b) => (a.path + a.file.id < b.path + b.file.id ? -1 : 1));
    this.shortcuts = [];
    if (shortcuts.some(({ file }) => file.shortcutDetails?.targetMimeType === FOLDER_MIME_TYPE))
      await this.fenceOffAbove();
    return (
      await Promise.all(shortcuts.map((shortcut) => this.inTurn(() => this.targetOf(shortcut))))
    ).flat();
  }

  /** A shortcut to a folder above the source would bring in all that lies beside it. */
  private async fenceOffAbove(): Promise<void> {
    const { drive, signal } = this.options;
    for (let id = this.nextAbove; id !== undefined && !this.seen.has(id); id = this.nextAbove) {
      this.seen.add(id);
      const folder = await drive.getFile({ id }, signal).catch((error: unknown) => {
        if (!isGoogleFault(error, 'forbidden')) throw error;
      });
      this.nextAbove = folder?.parents[0];
    }
  }

  private async targetOf({ file, path }: Item): Promise<Item[]> {
    const { targetId = '', targetMimeType = '', targetResourceKey } = file.shortcutDetails ?? {};
    const isDocument = targetMimeType.startsWith(GOOGLE_TYPES) && targetMimeType !== FOLDER_MIME_TYPE;
    if (isDocument || this.seen.has(targetId) || this.options.reachedElsewhere.has(targetId)) return [];
    try {
      const target = await this.options.drive.getFile(
        { id: targetId, resourceKey: targetResourceKey },
        this.options.signal,
      );
      const extension =
        target && isDriveAudio(target) && !isAudioFileName(path) ? extname(target.name.trim()) : '';
      this.remember(file.id, path + extension, file.driveId);
      if (!this.entries.has(targetId)) this.remember(targetId, path + extension, target?.driveId);
      if (!target && targetMimeType === FOLDER_MIME_TYPE)
        this.gaps.push({ path, message: 'the shortcut leads nowhere', failed: false });
      if (!target || target.shortcutDetails) return [];
      return [
        {
          file: { ...target, resourceKey: targetResourceKey ?? target.resourceKey },
          path: path + extension,
          alias: true,
        },
      ];
    } catch (error) {
      if (stopsAllWork(error)) throw error;
      this.gaps.push({ path, message: messageOf(error), failed: !isGoogleFault(error, 'forbidden') });
      return [];
    }
  }

  private listed({ file, path, alias }: Item): ListedFile {
    const { id: driveId, size = 0, resourceKey } = file;
    const place = { sourceId: this.options.sourceId, path, driveId, resourceKey };
    return { place, size, alias, parentId: file.parents[0], stamp: driveStampOf(file) };
  }

  private remember(driveId: string, path: string, sharedDrive: string | undefined): void {
    this.entries.set(driveId, {
      sourceId: this.options.sourceId,
      driveId,
      path,
      sharedDrive: sharedDrive ?? null,
    });
  }
}
