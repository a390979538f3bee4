import { z } from 'zod';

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
