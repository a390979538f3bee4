import { z } from 'zod';
import { conflict, invalid } from '../errors';

export const MAX_MANIFEST_BYTES = 128 * 1024 * 1024;
const MAX_PATH_LENGTH = 4096;
const MAX_DAMAGED_LINES = 10_000;
const VERSION = 1;

/** A file that a sync wrote. */
export interface ManifestFile {
  kind: 'track' | 'playlist';
  /** The id of the track or the playlist. */
  id: string;
  /** Under the device, with `/` between folders. */
  path: string;
  size: number;
  /** A digest of what the audio or the list was made from. Empty while the file is being replaced. */
  content: string;
  /** A digest of a track's tags. */
  tags: string;
  /** A digest of the names and times of the files that its cover came from. */
  cover?: string;
}

export interface Manifest {
  entries: ManifestFile[];
  /** Lines that are not a valid entry, and so name no file. */
  damagedLines: number;
}

const digest = z.string().max(64);
const header = z.object({ ledgerline: z.number() });
const entry = z.object({
  kind: z.enum(['track', 'playlist']),
  id: digest,
  path: z.string().max(MAX_PATH_LENGTH).refine(isVisiblePathInside),
  size: z.int().min(0),
  content: digest,
  tags: digest,
  cover: digest.optional(),
}) satisfies z.ZodType<ManifestFile>;

/** One JSON value a line, so that a sync can note each file as it goes. The last line for a path counts. */
export function parseManifest(text: string): Manifest {
  const entries = new Map<string, ManifestFile>();
  let damagedLines = 0;
  for (const [line] of text.matchAll(/\S[^\r\n]*/g)) {
    const value = jsonOf(line);
    const parsed = entry.safeParse(value);
    const version = parsed.success ? undefined : header.safeParse(value).data?.ledgerline;
    if (parsed.success) entries.set(parsed.data.path, parsed.data);
    else if (version === undefined) damagedLines++;
    else if (version > VERSION) {
      throw conflict('The device was filled by a newer release of Ledgerline. Upgrade to sync it.');
    }
    if (damagedLines > MAX_DAMAGED_LINES) {
      throw invalid(
        'The manifest in the folder .ledgerline on the device is not one. Delete that folder, and name the path again.',
        '"ledgerline device change NAME --path FOLDER" names it.',
      );
    }
  }
  return { entries: [...entries.values()], damagedLines };
}

export function formatManifest(entries: Iterable<ManifestFile>): string {
  return JSON.stringify({ ledgerline: VERSION }) + formatManifestAdditions(entries);
}

/** It starts on a new line, in case the last addition was cut off. */
export function formatManifestAdditions(entries: Iterable<ManifestFile>): string {
  return `\n${[...entries].map((one) => `${JSON.stringify(one)}\n`).join('')}`;
}

/** No part is empty or starts with a dot, which rules out `/`, `..` and the device's own hidden files. */
function isVisiblePathInside(path: string): boolean {
  return !/\p{Cc}/u.test(path) && path.split('/').every((part) => /^[^.]/.test(part));
}

function jsonOf(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
