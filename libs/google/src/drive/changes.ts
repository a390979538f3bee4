import { z } from 'zod';
import { bodyOf, jsonOf } from '../transport/exchange';
import { COSTS, driveFile, FILE_FIELDS, int64, PAGE_SIZE } from './drive-calls';
import type { CallDrive, DriveFile } from './drive-calls';
import { followPages, nullIfNotFound } from './listing';

export interface DriveChange {
  fileId: string;
  /** The file's state now. Null if it was deleted or access to it was lost. */
  file: DriveFile | null;
}

export interface DriveChanges {
  /** One for each changed file, the latest last. */
  changes: DriveChange[];
  /** Where the next poll starts. Save it only together with these changes. */
  newStartPageToken: string;
}

export interface WatchRequest {
  pageToken: string;
  driveId?: string;
  /** Unique, up to 64 characters. */
  id: string;
  /** A public HTTPS address. */
  address: string;
  /** Comes back with each notification. */
  token: string;
  /** Epoch milliseconds. Drive may grant less. */
  expiresAt?: number;
}

export interface WatchChannel {
  id: string;
  resourceId: string;
  /** Epoch milliseconds. */
  expiresAt: number;
}

const DEFAULT_CHANNEL_MS = 3_600_000;
const SUBJECT = 'the list of changes';
const CHANGE_FIELDS = `nextPageToken,newStartPageToken,changes(changeType,removed,fileId,file(${FILE_FIELDS}))`;

const startToken = z.object({ startPageToken: z.string().min(1) });
const change = z.object({
  changeType: z.string().default('file'),
  removed: z.boolean().default(false),
  fileId: z.string().optional(),
  file: driveFile.optional(),
});
const changePage = z
  .object({
    changes: z.array(change).default([]),
    nextPageToken: z.string().optional(),
    newStartPageToken: z.string().optional(),
  })
  .refine((page) => page.nextPageToken ?? page.newStartPageToken);
const channel = z.object({ id: z.string(), resourceId: z.string(), expiration: int64.optional() });

/** The changes feed of the account or, given a `driveId`, of one shared drive. */
export class Changes {
  constructor(private readonly call: CallDrive) {}

  async getStartPageToken(driveId?: string, signal?: AbortSignal): Promise<string> {
    const { startPageToken } = await this.call({
      subject: SUBJECT,
      cost: COSTS.read,
      signal,
      send: (api, options) => api.changes.getStartPageToken({ driveId, supportsAllDrives: true }, options),
      read: bodyOf(startToken),
    });
    return startPageToken;
  }

  /** Reads every page. A token that Drive no longer takes is a `cursor-refused` fault. */
  async listChanges(startPageToken: string, driveId?: string, signal?: AbortSignal): Promise<DriveChanges> {
    const changes = new Map<string, DriveChange>();
    let newStartPageToken = startPageToken;
    await followPages(startPageToken, async (pageToken) => {
      const parameters = { ...feed(pageToken, driveId), pageSize: PAGE_SIZE, fields: CHANGE_FIELDS };
      const page = await this.call({
        subject: SUBJECT,
        cost: COSTS.list,
        signal,
        send: (api, options) => api.changes.list(parameters, options),
        read: bodyOf(changePage),
      });
      for (const { changeType, removed, file, fileId = file?.id } of page.changes) {
        if (changeType !== 'file' || fileId === undefined || !(removed || file)) continue;
        changes.delete(fileId);
        changes.set(fileId, { fileId, file: removed ? null : (file ?? null) });
      }
      newStartPageToken = page.newStartPageToken ?? newStartPageToken;
      return page.nextPageToken;
    });
    return { changes: [...changes.values()], newStartPageToken };
  }

  async watchChanges(request: WatchRequest, signal?: AbortSignal): Promise<WatchChannel> {
    const { pageToken, driveId, id, address, token, expiresAt } = request;
    const requestBody = { id, type: 'web_hook', address, token, expiration: expiresAt?.toFixed(0) };
    const { resourceId, expiration } = await this.call({
      subject: 'a notification channel',
      cost: COSTS.list,
      isWrite: true,
      signal,
      send: (api, options) => api.changes.watch({ ...feed(pageToken, driveId), requestBody }, options),
      read: bodyOf(channel),
    });
    return { id, resourceId, expiresAt: Number(expiration ?? Date.now() + DEFAULT_CHANNEL_MS) };
  }

  /** A channel that has already ended counts as stopped, so this is safe to repeat. */
  async stopChannel(
    { id, resourceId }: Omit<WatchChannel, 'expiresAt'>,
    signal?: AbortSignal,
  ): Promise<void> {
    await nullIfNotFound(
      this.call({
        subject: 'a notification channel',
        cost: COSTS.edit,
        signal,
        send: (api, options) => api.channels.stop({ requestBody: { id, resourceId } }, options),
        read: jsonOf,
      }),
    );
  }
}

function feed(pageToken: string, driveId: string | undefined): Record<string, string | boolean | undefined> {
  return { pageToken, driveId, supportsAllDrives: true, includeItemsFromAllDrives: true };
}
