import { chunks, groupBy, type DriveRef } from '@ledgerline/domain';
import { z } from 'zod';
import { GoogleError, hasReason, isGoogleFault } from '../google-error';
import { badResponse, bodyOf } from '../transport/exchange';
import { COSTS, driveFile, editedFile, FILE_FIELDS, PAGE_SIZE, SPREADSHEET_MIME_TYPE } from './drive-calls';
import type { CallDrive, DriveFile, EditedFile } from './drive-calls';

/** With `driveId`, only that shared drive is searched. */
export interface FolderRef extends DriveRef {
  driveId?: string;
}

interface Search {
  q: string;
  subject: string;
  refs?: readonly DriveRef[];
  driveId?: string;
}

const PARENTS_PER_QUERY = 40;
const SINGLE_LISTINGS_AT_ONCE = 8;

const filePage = z
  .object({
    kind: z.string().optional(),
    files: z.array(driveFile).optional(),
    nextPageToken: z.string().optional(),
    incompleteSearch: z.boolean().optional(),
  })
  .refine((page) => page.files ?? page.nextPageToken ?? page.kind === 'drive#fileList');

/** Reads files' metadata and folders' contents. An answer is complete, or it is an error. */
export class Listings {
  /** The shared drives of which the account has only some folders. They cannot be searched by their id. */
  private readonly closedDrives = new Set<string>();

  constructor(private readonly call: CallDrive) {}

  /** Null if the file is gone or cannot be read by this account. A trashed file is returned. */
  getFile(ref: DriveRef, signal?: AbortSignal): Promise<DriveFile | null> {
    return this.get(ref, FILE_FIELDS, driveFile, signal);
  }

  /** The same, with who changed it last. */
  getEditedFile(ref: DriveRef, signal?: AbortSignal): Promise<EditedFile | null> {
    return this.get(ref, `${FILE_FIELDS},lastModifyingUser`, editedFile, signal);
  }

  private get<T>(
    ref: DriveRef,
    fields: string,
    schema: z.ZodType<T>,
    signal?: AbortSignal,
  ): Promise<T | null> {
    return nullIfNotFound(
      this.call({
        subject: `the item ${ref.id}`,
        cost: COSTS.read,
        refs: [ref],
        signal,
        send: (api, options) => api.files.get({ fileId: ref.id, fields, supportsAllDrives: true }, options),
        read: bodyOf(schema),
      }),
    );
  }

  /** The untrashed children, or null if the folder is out of reach, which Drive can report as being empty. */
  async listChildren(folder: FolderRef, signal?: AbortSignal): Promise<DriveFile[] | null> {
    const children = await nullIfNotFound(this.search(childrenOf([folder]), signal));
    return children?.length === 0 && !(await this.getFile(folder, signal)) ? null : children;
  }

  /** What `listChildren` gives for each folder, by id, in far fewer requests. */
  async listChildrenOfMany(
    folders: readonly FolderRef[],
    signal?: AbortSignal,
  ): Promise<Map<string, DriveFile[] | null>> {
    const answers = new Map<string, DriveFile[] | null>();
    const drives = groupBy(folders, (folder) => folder.driveId).values();
    for (const group of [...drives].flatMap((inDrive) => chunks(inDrive, PARENTS_PER_QUERY))) {
      const found =
        group.length > 1 ? await this.listTogether(group, signal) : new Map<string, DriveFile[]>();
      for (const [id, children] of found) answers.set(id, children);
      // Drive can silently skip folders in a query for several, so one that seems empty is listed again alone.
      const unanswered = group.filter(({ id }) => !found.has(id));
      for (const some of chunks(unanswered, SINGLE_LISTINGS_AT_ONCE)) {
        await Promise.all(some.map(async (one) => answers.set(one.id, await this.listChildren(one, signal))));
      }
    }
    return answers;
  }

  /** The untrashed spreadsheets that have exactly one of these names. */
  async findSpreadsheets(names: readonly string[], signal?: AbortSignal): Promise<DriveFile[]> {
    if (names.length === 0) return [];
    const named = names.map((name) => `name = ${quoted(name)}`).join(' or ');
    const q = `(${named}) and mimeType = ${quoted(SPREADSHEET_MIME_TYPE)} and trashed = false`;
    const found = await this.search({ q, subject: 'the list of spreadsheets' }, signal);
    return found.filter((file) => names.includes(file.name));
  }

  private async listTogether(folders: FolderRef[], signal?: AbortSignal): Promise<Map<string, DriveFile[]>> {
    const ids = new Set(folders.map(({ id }) => id));
    const files = (await nullIfNotFound(this.search(childrenOf(folders), signal))) ?? [];
    const byParent = groupBy(files, (file) => file.parents.find((parent) => ids.has(parent)) ?? '');
    // A child without a parent could belong to any of the folders, so every listing may be incomplete.
    return byParent.has('') ? new Map() : byParent;
  }

  private async search(search: Search, signal?: AbortSignal): Promise<DriveFile[]> {
    const { driveId, ...anywhere } = search;
    if (driveId !== undefined && this.closedDrives.has(driveId)) return this.search(anywhere, signal);
    try {
      return await this.readPages(search, signal);
    } catch (error) {
      if (driveId !== undefined && hasReason(error, 'notInSharedDrive')) {
        this.closedDrives.add(driveId);
        return this.search(anywhere, signal);
      }
      if (!isGoogleFault(error, 'cursor-refused')) throw error;
      return this.readPages(search, signal);
    }
  }

  private async readPages({ q, subject, refs, driveId }: Search, signal?: AbortSignal): Promise<DriveFile[]> {
    const files = new Map<string, DriveFile>();
    await followPages(undefined, async (pageToken) => {
      const parameters = {
        q,
        pageToken,
        pageSize: PAGE_SIZE,
        fields: `kind,nextPageToken,incompleteSearch,files(${FILE_FIELDS})`,
        supportsAllDrives: true,
        includeItemsFromAllDrives: true,
        ...(driveId && { corpora: 'drive', driveId }),
      };
      const page = await this.call({
        subject,
        cost: COSTS.list,
        refs,
        signal,
        send: (api, options) => api.files.list(parameters, options),
        read: bodyOf(filePage),
      });
      if (page.incompleteSearch) {
        throw new GoogleError('incomplete', `Google Drive listed only part of ${subject}. Try again later.`);
      }
      for (const file of page.files ?? []) files.set(file.id, file);
      return page.nextPageToken;
    });
    return [...files.values()];
  }
}

/** Calls `readPage` until it gives no further token. */
export async function followPages<First extends string | undefined>(
  first: First,
  readPage: (token: First | string) => Promise<string | undefined>,
): Promise<void> {
  const seen = new Set<string>();
  for (let token: First | string = first; ;) {
    const hasToken = token !== undefined;
    const next: string | undefined = await readPage(token).catch((error: unknown) => {
      if (!hasToken || !isGoogleFault(error, 'bad-request')) throw error;
      const message = 'Google Drive no longer accepts our place in a list. Scan again.';
      throw new GoogleError('cursor-refused', message, { status: error.status, reason: error.reason });
    });
    if (!next) return;
    if (seen.has(next)) throw badResponse({ service: 'Google Drive', status: 200 }, 'the same page twice');
    seen.add((token = next));
  }
}

function childrenOf(folders: readonly FolderRef[]): Search {
  const parents = folders.map(({ id }) => `${quoted(id)} in parents`).join(' or ');
  const isJoint = folders.length > 1;
  return {
    q: `${isJoint ? `(${parents})` : parents} and trashed = false`,
    subject: `the folder ${folders[0]?.id}${isJoint ? ' and others' : ''}`,
    refs: folders,
    driveId: folders[0]?.driveId,
  };
}

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

export async function nullIfNotFound<T>(work: Promise<T>): Promise<T | null> {
  try {
    return await work;
  } catch (error) {
    if (isGoogleFault(error, 'not-found')) return null;
    throw error;
  }
}
