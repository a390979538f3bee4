import { z } from 'zod';
import { pathText } from '../http/schemas';

const MAX_PATHS = 1000;

export const scanRequest = z
  .strictObject({
    sourceId: pathText.optional(),
    paths: z.array(pathText).min(1).max(MAX_PATHS).optional().describe('Folders or files inside the sources'),
    allowEmpty: z.boolean().optional().describe('Believe a source that is suddenly empty. For admins only.'),
  })
  .describe('With neither a source nor paths, every source is scanned.');

export const acceptedScan = z.object({ jobId: z.string().describe('Follow it at /api/scans/{id}') });
