import { z } from 'zod';

const MAX_PATHS = 1000;
const MAX_PATH_LENGTH = 4096;

export const pathText = z
  .string()
  .min(1)
  .max(MAX_PATH_LENGTH)
  .refine((text) => !text.includes('\0'), 'No name holds a NUL character');

export const scanRequest = z
  .strictObject({
    sourceId: pathText.optional(),
    paths: z.array(pathText).min(1).max(MAX_PATHS).optional().describe('Folders or files inside the sources'),
    allowEmpty: z.boolean().optional().describe('Believe a source that is suddenly empty. For admins only.'),
  })
  .describe('With neither a source nor paths, every source is scanned.');

export const acceptedScan = z.object({ jobId: z.string().describe('Follow it at /api/scans/{id}') });
