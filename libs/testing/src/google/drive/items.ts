import { createHash } from 'node:crypto';

export const GOOGLE_TYPE = 'application/vnd.google-apps.';

export interface Editor {
  emailAddress: string;
  /** It is the account that the client is signed in as. */
  me: boolean;
}

export interface DriveItem {
  id: string;
  name: string;
  mimeType: string;
  /** Null for My Drive and for a shared drive's root. */
  parent: DriveItem | null;
  children: Set<DriveItem>;
  content?: Buffer;
  isSharedDrive?: boolean;
  /** For a shared drive: the account has what is in it, but is no member. */
  lacksMembership?: boolean;
  /** The client made it, so the scope `drive.file` reaches it. */
  isMadeByApp?: boolean;
  /** Shared with the account as a viewer only. */
  isReadOnly?: boolean;
  /** The role of each address that it is shared with. */
  people?: Map<string, string>;
  lastEditor?: Editor;
  resourceKey?: string;
  shortcutDetails?: { targetId: string; targetMimeType: string; targetResourceKey?: string };
  explicitlyTrashed: boolean;
  /** How listing it answers once access is lost. */
  unshared?: 'not-found' | 'empty-listing';
  version: number;
  modifiedAt: number;
}

let idCount = 0;
const checksums = new WeakMap<Buffer, string>();

/** Shaped like Drive's ids, and the same on every run. */
export function newDriveId(): string {
  return `1${createHash('sha256').update(String(++idCount)).digest('base64url').slice(0, 32)}`;
}

/** The item itself or the closest folder above it that passes the test. */
export function nearest(item: DriveItem, test: (item: DriveItem) => unknown): DriveItem | undefined {
  for (let next: DriveItem | null = item; next; next = next.parent) if (test(next)) return next;
  return undefined;
}

export function isTrashed(item: DriveItem): boolean {
  return nearest(item, ({ explicitlyTrashed }) => explicitlyTrashed) !== undefined;
}

export function unsharedAs(item: DriveItem): DriveItem['unshared'] {
  return nearest(item, ({ unshared }) => unshared)?.unshared;
}

export function driveIdOf(item: DriveItem): string | undefined {
  return nearest(item, ({ isSharedDrive }) => isSharedDrive)?.id;
}

/** Drive's File resource, before any field mask. */
export function fileResource(item: DriveItem): Record<string, unknown> {
  const { id, name, mimeType, content, explicitlyTrashed, resourceKey, shortcutDetails } = item;
  return {
    kind: 'drive#file',
    id,
    name,
    mimeType,
    parents: item.parent ? [item.parent.id] : undefined,
    trashed: isTrashed(item),
    explicitlyTrashed,
    size: content?.length.toString(),
    md5Checksum: content && checksumOf(content),
    modifiedTime: new Date(item.modifiedAt).toISOString(),
    version: String(item.version),
    lastModifyingUser: item.lastEditor,
    driveId: driveIdOf(item),
    resourceKey,
    shortcutDetails,
  };
}

function checksumOf(content: Buffer): string {
  const checksum = checksums.get(content) ?? createHash('md5').update(content).digest('hex');
  checksums.set(content, checksum);
  return checksum;
}
