import type { StandInClock } from '../server/bookkeeping';
import { Channels } from './channels';
import { driveIdOf, GOOGLE_TYPE, newDriveId, type DriveItem, type Editor } from './items';

export interface ItemOptions {
  id?: string;
  /** The item then answers 404 to a request that lacks the key. */
  resourceKey?: string;
}

/** Surprising but valid behaviour of the real Drive. All are off at first. */
export interface DriveQuirks {
  /** Pages of files and of changes hold at most this many. */
  pageSize?: number;
  /** An empty page comes before each full one. */
  emptyPages?: boolean;
  /** Each page repeats the last file of the one before. */
  overlappingPages?: boolean;
  /** Whether a query over several parents leaves this one out, without saying so. */
  dropsParent?: (parentId: string, index: number) => boolean;
  /** Listed files come without `parents`. */
  omitsParents?: boolean;
  /** Listings lack half of their files, and say `incompleteSearch`. */
  incompleteSearch?: boolean;
  /** Downloads send the whole file with a 200. */
  ignoresRange?: boolean;
  /** A 206 holds at most this many bytes, and says so. */
  maxRangeBytes?: number;
  /** A spreadsheet's edits show in its version, and name their editor, only this much later. */
  editLagMs?: number;
}

/** What a person does in Drive. Items are named by id; 'root' is My Drive. */
export class StandInDrive {
  quirks: DriveQuirks = {};
  /** Who edits spreadsheets from here on; at first, someone who is not signed in. */
  editor: Editor | undefined;
  readonly channels: Channels;
  /** The changes feed. A page token is a place in it, counted from 1. */
  readonly changeLog: { fileId: string; driveId: string | undefined; at: number }[] = [];

  private readonly items = new Map<string, DriveItem>();
  private readonly rootId: string;
  private readonly untoldEdits: { id: string; lastEditor: Editor | undefined; dueAt: number }[] = [];

  constructor(private readonly clock: StandInClock) {
    this.channels = new Channels(clock);
    this.rootId = this.add({ name: 'My Drive', mimeType: `${GOOGLE_TYPE}folder` }, null);
  }

  addFolder(name: string, parentId = 'root', options: ItemOptions = {}): string {
    return this.add({ name, mimeType: `${GOOGLE_TYPE}folder`, ...options }, parentId);
  }

  /** The content is not copied, so many files can share one buffer. */
  addFile(
    name: string,
    parentId: string,
    content: Buffer,
    options: ItemOptions & { mimeType?: string } = {},
  ): string {
    return this.add({ name, content, ...options, mimeType: options.mimeType ?? 'audio/mpeg' }, parentId);
  }

  /** One of Google's own types, which has no content to download. */
  addDocument(name: string, parentId: string, type = 'document', options: ItemOptions = {}): string {
    return this.add({ name, mimeType: GOOGLE_TYPE + type, ...options }, parentId);
  }

  addShortcut(name: string, parentId: string, targetId: string): string {
    const { id, mimeType, resourceKey } = this.item(targetId);
    const shortcutDetails = { targetId: id, targetMimeType: mimeType, targetResourceKey: resourceKey };
    return this.add({ name, mimeType: `${GOOGLE_TYPE}shortcut`, shortcutDetails }, parentId);
  }

  /** Its id is also that of its top folder. Its changes are in its own feed, not in the user's. */
  addSharedDrive(name: string): string {
    return this.add({ name, mimeType: `${GOOGLE_TYPE}folder`, isSharedDrive: true }, null);
  }

  rename(id: string, name: string): void {
    this.update(id, { name, modifiedAt: this.clock.now() });
  }

  move(id: string, parentId: string): void {
    const [item, parent] = [this.item(id), this.item(parentId)];
    if (driveIdOf(item) !== driveIdOf(parent)) this.recordChange(item);
    item.parent?.children.delete(item);
    parent.children.add(item);
    this.update(id, { parent });
  }

  replaceContent(id: string, content: Buffer): void {
    this.update(id, { content, modifiedAt: this.clock.now() });
  }

  /** Raises the version, with no change that anyone can see. */
  touch(id: string): void {
    this.update(id, {});
  }

  noteEdit(id: string): void {
    this.untoldEdits.push({
      id,
      lastEditor: this.editor,
      dueAt: this.clock.now() + (this.quirks.editLagMs ?? 0),
    });
    this.tellOfEdits();
  }

  /** Catches up with the edits whose lag is over. */
  tellOfEdits(): void {
    const later = this.untoldEdits.findIndex(({ dueAt }) => dueAt > this.clock.now());
    for (const { id, lastEditor } of this.untoldEdits.splice(0, later < 0 ? Infinity : later))
      if (this.find(id)) this.update(id, { lastEditor });
  }

  /** The account keeps the folders in the shared drive, as if they had been shared one by one. */
  leaveSharedDrive(id: string): void {
    this.item(id).lacksMembership = true;
  }

  trash(id: string): void {
    this.update(id, { explicitlyTrashed: true });
  }

  restore(id: string): void {
    this.update(id, { explicitlyTrashed: false });
  }

  /** Deletes it permanently, with everything inside. */
  delete(id: string): void {
    const item = this.item(id);
    for (const child of item.children) this.delete(child.id);
    this.recordChange(item);
    item.parent?.children.delete(item);
    this.items.delete(item.id);
  }

  /** It and all inside then answer 404. `listing` is how a listing of such a folder answers. */
  unshare(id: string, listing: 'not-found' | 'empty-listing' = 'empty-listing'): void {
    this.update(id, { unshared: listing });
  }

  share(id: string): void {
    this.update(id, { unshared: undefined });
  }

  find(id: string): DriveItem | undefined {
    return this.items.get(id === 'root' ? this.rootId : id);
  }

  item(id: string): DriveItem {
    const item = this.find(id);
    if (!item) throw new Error(`The stand-in's Drive has no item ${id}.`);
    return item;
  }

  all(): DriveItem[] {
    return [...this.items.values()];
  }

  private add(
    fields: Pick<DriveItem, 'name' | 'mimeType'> & Partial<DriveItem>,
    parentId: string | null,
  ): string {
    const item: DriveItem = {
      ...fields,
      id: fields.id ?? newDriveId(),
      parent: parentId === null ? null : this.item(parentId),
      children: new Set(),
      explicitlyTrashed: false,
      version: 1,
      modifiedAt: this.clock.now(),
    };
    this.items.set(item.id, item);
    item.parent?.children.add(item);
    if (item.parent) this.recordChange(item);
    return item.id;
  }

  private update(id: string, fields: Partial<DriveItem>): void {
    const item = Object.assign(this.item(id), fields);
    item.version++;
    this.recordChange(item);
  }

  private recordChange(item: DriveItem): void {
    const driveId = driveIdOf(item);
    this.changeLog.push({ fileId: item.id, driveId, at: this.clock.now() });
    this.channels.announceChange(driveId);
  }
}
