import { extname } from 'node:path';
import { chunks, drivePath, isClutter, isIgnoreMarker, messageOf } from '@ledgerline/domain';
import type { DriveRef, FilePlace, Gap, ListedFile, Listing, Scope, Skipped } from '@ledgerline/domain';
import { FOLDER_MIME_TYPE, isGoogleFault, type DriveClient, type DriveFile } from '@ledgerline/google';
import { isAudioFileName, IgnoreRules, unreadAudioReason } from '@ledgerline/media';
import type { DriveItem } from '@ledgerline/store';
import pLimit from 'p-limit';
import { GOOGLE_TYPES, isAnyDriveAudio, isDriveAudio, isDrivePlaylist, leadsToFolder } from './drive-kinds';
import { FOLDERS_PER_LISTING, holdingAudio, markersAmong } from './drive-skipping';

const REQUESTS_AT_ONCE = 4;
const MOST_FAILURES_IN_A_ROW = 4;

export function driveRefOf({ driveId = '', resourceKey }: FilePlace): DriveRef {
  return { id: driveId, resourceKey };
}

/** Changes whenever the file's bytes do. */
export function driveStampOf({ md5Checksum, size = 0, modifiedTime }: DriveFile): string {
  return md5Checksum ?? `${size} ${modifiedTime}`;
}

interface Item {
  file: DriveFile;
  path: string;
  /** Reached through a shortcut. */
  alias: boolean;
  /** Those of the folder that holds it. */
  rules: IgnoreRules;
}

export interface DriveWalkOptions {
  drive: DriveClient;
  sourceId: string;
  scope: Scope;
  /** The source's patterns. */
  ignore?: readonly string[];
  /** What earlier walks found outside the scope. A shortcut to one of those adds nothing. */
  reachedElsewhere: ReadonlySet<string>;
  /** Called before anything of a drive is listed. */
  enterDrive: (sharedDrive: string | null) => Promise<void>;
  signal: AbortSignal;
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
  readonly skipped: Skipped[] = [];
  readonly entries = new Map<string, DriveItem>();
  rootIsEmpty = false;
  private readonly seen = new Set<string>();
  private failuresInARow = 0;
  private nextAbove: string | undefined;
  private shortcuts: Item[] = [];
  private readonly skippedFolders = new Map<DriveFile, Skipped>();
  private readonly inTurn = pLimit(REQUESTS_AT_ONCE);

  constructor(private readonly options: DriveWalkOptions) {}

  /** Shortcuts wait until real folders are done, so a file is listed at its own place where it has one. */
  async run(root: DriveFile): Promise<this> {
    this.nextAbove = root.parents[0];
    for (
      let level = this.take([
        { file: root, path: '', alias: false, rules: IgnoreRules.of(this.options.ignore) },
      ]);
      level.length > 0;
    ) {
      for (const { file } of level) await this.options.enterDrive(file.driveId ?? null);
      const children = await Promise.all(
        chunks(level, FOLDERS_PER_LISTING).map((some) => this.inTurn(() => this.childrenOf(some))),
      );
      level = this.take(children.flat());
      if (level.length === 0) level = this.take(await this.followShortcuts());
    }
    await this.lookIntoSkipped();
    for (const files of [this.files, this.playlistFiles])
      files.sort((a, b) => (a.place.path < b.place.path ? -1 : 1));
    return this;
  }

  /** Lists the audio and playlist files among some items, and gives back the folders to enter. */
  private take(items: readonly Item[]): Item[] {
    const folders: Item[] = [];
    for (const item of items) {
      const { file } = item;
      if (this.seen.has(file.id) || file.trashed || this.skips(item)) continue;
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

  /** Whether the rules pass over an item, which is then noted. */
  private skips(item: Item): boolean {
    const { file, path, rules } = item;
    const isFolder = leadsToFolder(file);
    if (path === '' || !(isFolder || file.shortcutDetails || isAnyDriveAudio(file) || isDrivePlaylist(file)))
      return false;
    const reason = rules.reasonToSkip(path, isFolder) ?? (isFolder ? null : unreadAudioReason(path));
    if (reason !== null) this.skip(item, reason);
    return reason !== null;
  }

  private skip({ file, path }: Item, reason: string): void {
    const skipped = { path, isFolder: leadsToFolder(file), reason, holdsAudio: isAnyDriveAudio(file) };
    this.skipped.push(skipped);
    if (file.mimeType === FOLDER_MIME_TYPE) this.skippedFolders.set(file, skipped);
    // So that the list of what is skipped hears when it goes.
    if (skipped.holdsAudio) this.remember(file.id, path, file.driveId);
  }

  /** No track depends on this, so a folder that cannot be listed is taken to hold audio. */
  private async lookIntoSkipped(): Promise<void> {
    const { drive, signal } = this.options;
    const ids = await holdingAudio([...this.skippedFolders.keys()], drive, signal).catch((error: unknown) => {
      if (stopsAllWork(error)) throw error;
    });
    for (const [{ id }, skipped] of this.skippedFolders) skipped.holdsAudio = ids?.has(id) ?? true;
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
    const items: Item[][] = [];
    for (const folder of folders) {
      const { file, path } = folder;
      const children = answers.get(file.id);
      if (path === '') this.rootIsEmpty = !children?.length;
      if (children) items.push(await this.itemsIn(folder, children));
      else this.gaps.push({ path, message: 'the folder is no longer shared', failed: false });
    }
    return items.flat();
  }

  private async itemsIn(folder: Item, children: readonly DriveFile[]): Promise<Item[]> {
    const { path, alias } = folder;
    for (const { id, name, driveId } of children)
      if (isIgnoreMarker(name)) this.remember(id, drivePath(path, name), driveId);
    try {
      const rules = folder.rules.inside(
        path,
        await markersAmong(children, this.options.drive, this.options.signal),
      );
      if (typeof rules !== 'string') {
        return children
          .map((file) => ({ file, path: drivePath(path, file.name), alias, rules }))
          .filter((child) => !isClutter(child.file.name) && this.isWanted(child));
      }
      this.skip(folder, rules);
    } catch (error) {
      if (stopsAllWork(error) || path === '') throw error;
      this.gaps.push({ path, message: messageOf(error), failed: true });
    }
    return [];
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

  private async targetOf({ file, path, rules }: Item): Promise<Item[]> {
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
          rules,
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
