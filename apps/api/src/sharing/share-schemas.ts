import { SHARE_KINDS, SHARE_STATUSES, USUAL_SHARE_DAYS } from '@ledgerline/domain';
import { z } from 'zod';

const kind = z.enum(SHARE_KINDS);

export const share = z
  .object({
    id: z.string(),
    kind,
    ids: z.array(z.string()).describe('As they were given'),
    title: z.string().nullable().describe('Null while it has nothing to play'),
    trackCount: z.int(),
    description: z.string().nullable(),
    status: z.enum(SHARE_STATUSES),
    path: z.string().nullable().describe("What follows the server's address. Only its maker gets it"),
    url: z.string().nullable().describe('The whole link, where `server.publicUrl` is set'),
    makerId: z.string(),
    maker: z.string(),
    createdAt: z.string(),
    expiresAt: z.string(),
    lastVisitedAt: z.string().nullable(),
    visitCount: z.int(),
  })
  .meta({ id: 'Share' });

export const shareList = z.object({
  items: z.array(share),
  enabled: z.boolean().describe('The setting `sharing.enabled`'),
});

export const shareTerms = z.strictObject({
  description: z.string().nullable().optional().describe('Shown to visitors'),
  expiresAt: z.iso
    .datetime({ offset: true })
    .optional()
    .describe(`A new link lasts ${USUAL_SHARE_DAYS} days without it`),
});

export const newShare = shareTerms.extend({
  kind,
  ids: z.array(z.string()).describe('One album, one playlist, or any tracks'),
});

export const visit = z.strictObject({ secret: z.string().describe('What follows `#` in the link') });

export const sharePage = z.object({
  id: z.string(),
  kind,
  title: z.string(),
  artist: z.string().nullable(),
  description: z.string().nullable(),
  expiresAt: z.string(),
  tracks: z.array(
    z.object({
      id: z.string(),
      title: z.string().nullable(),
      artist: z.string().nullable(),
      durationMs: z.number().nullable(),
    }),
  ),
});

export const sharedStreamQuery = z.strictObject({
  format: z.literal('mp3').optional().describe('For a browser that cannot play the file'),
});
