import type { drive_v3 } from '@googleapis/drive';
import type { DriveRef } from '@ledgerline/domain';
import { z } from 'zod';
import type { Call, Caller } from '../caller';
import type { RequestOptions, Send } from '../transport/exchange';
import type { Pacer } from '../transport/pacer';

/** What each kind of call costs in Drive's quota units. */
export const COSTS = { read: 5, edit: 50, list: 100, download: 200 };
export const PAGE_SIZE = 1000;

export interface DriveCall<T> extends Omit<Call<T>, 'service' | 'pacer' | 'send'> {
  /** The items that the call names, whose resource keys go with it. */
  refs?: readonly DriveRef[];
  send(api: drive_v3.Drive, options: RequestOptions): ReturnType<Send>;
}

export type CallDrive = <T>(call: DriveCall<T>) => Promise<T>;

export function driveCalls(caller: Caller, pacer: Pacer): CallDrive {
  let loading: Promise<drive_v3.Drive> | undefined;
  return async (call) => {
    // Built without `auth`: each call carries its token, and the client never looks for credentials.
    const api = await (loading ??= import('@googleapis/drive').then(({ drive }) => drive({ version: 'v3' })));
    const keys = (call.refs ?? []).flatMap(({ id, resourceKey }) =>
      resourceKey ? `${id}/${resourceKey}` : [],
    );
    return caller.call({
      ...call,
      service: 'Google Drive',
      pacer,
      headers: { ...call.headers, ...(keys.length > 0 && { 'X-Goog-Drive-Resource-Keys': keys.join(',') }) },
      send: (options) => call.send(api, options),
    });
  };
}

export const FOLDER_MIME_TYPE = 'application/vnd.google-apps.folder';
export const SPREADSHEET_MIME_TYPE = 'application/vnd.google-apps.spreadsheet';

/** Can be passed wherever a `DriveRef` is taken. */
export interface DriveFile {
  id: string;
  name: string;
  mimeType: string;
  /** Empty for a root, and for some shared items. */
  parents: string[];
  /** Also true inside a trashed folder. */
  trashed: boolean;
  size?: number;
  md5Checksum?: string;
  /** RFC 3339. */
  modifiedTime?: string;
  /** A 64-bit count in digits. It rises on every change, also on ones that nobody can see. */
  version?: string;
  /** Set for items in a shared drive. */
  driveId?: string;
  resourceKey?: string;
  shortcutDetails?: { targetId: string; targetMimeType?: string; targetResourceKey?: string };
}

export const int64 = z.union([z.string().regex(/^\d+$/), z.number()]);

const optionalText = z.string().optional();
const fileShape = {
  id: z.string().min(1),
  name: z.string().default(''),
  mimeType: z.string(),
  parents: z.array(z.string()).default(() => []),
  trashed: z.boolean().default(false),
  size: int64.transform(Number).optional(),
  md5Checksum: optionalText,
  modifiedTime: optionalText,
  version: int64.transform(String).optional(),
  driveId: optionalText,
  resourceKey: optionalText,
  shortcutDetails: z
    .object({ targetId: z.string(), targetMimeType: optionalText, targetResourceKey: optionalText })
    .optional()
    .catch(undefined),
};

export const driveFile: z.ZodType<DriveFile> = z.object(fileShape);
export const FILE_FIELDS = Object.keys(fileShape).join(',');

export interface EditedFile extends DriveFile {
  /** Absent after an edit by someone who was not signed in. `me` is the account that asks. */
  lastModifyingUser?: { emailAddress?: string; displayName?: string; me?: boolean };
}

export const editedFile: z.ZodType<EditedFile> = z.object({
  ...fileShape,
  lastModifyingUser: z
    .object({ emailAddress: optionalText, displayName: optionalText, me: z.boolean().optional() })
    .optional()
    .catch(undefined),
});
