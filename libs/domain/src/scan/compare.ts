import type { FilePlace } from '../tracks/track';
import { fileKey, type KnownFile, type ListedFile } from './listing';

export interface Match {
  file: ListedFile;
  known: KnownFile;
}

export interface ListingComparison {
  /** Known files, whether or not they changed. */
  matched: Match[];
  fresh: ListedFile[];
  /** Present tracks that the listing lacks. That alone does not prove them gone. */
  unlisted: KnownFile[];
}

export function compareListing(known: readonly KnownFile[], files: readonly ListedFile[]): ListingComparison {
  const inStep = matchInStep(known, files);
  if (inStep) return { matched: inStep, fresh: [], unlisted: [] };

  const byKey = new Map<string, KnownFile>();
  for (const one of known) {
    const key = fileKey(one.place);
    // A missing track can share its last path with the track that took its place.
    if (one.status === 'present' || !byKey.has(key)) byKey.set(key, one);
  }
  const matched: Match[] = [];
  const fresh: ListedFile[] = [];
  for (const file of files) {
    const match = byKey.get(fileKey(file.place));
    if (match) matched.push({ file, known: match });
    else fresh.push(file);
  }
  const seen = new Set(matched.map((match) => match.known));
  return { matched, fresh, unlisted: known.filter((one) => one.status === 'present' && !seen.has(one)) };
}

/** A fast path: most scans list exactly the known files, in the same order. */
function matchInStep(known: readonly KnownFile[], files: readonly ListedFile[]): Match[] | undefined {
  const matched: Match[] = [];
  for (const one of known) {
    if (one.status !== 'present') continue;
    const file = files[matched.length];
    if (!file || fileKey(file.place) !== fileKey(one.place)) return undefined;
    matched.push({ file, known: one });
  }
  return matched.length === files.length ? matched : undefined;
}

/** Whether the library already says all that the listing does. */
export function isUpToDate({ file, known }: Match): boolean {
  return known.stamp === file.stamp && known.status === 'present' && isSamePlace(known.place, file.place);
}

/** Compared field by field for speed, as a rescan does this for every file. */
function isSamePlace(a: FilePlace, b: FilePlace): boolean {
  return (
    a.path === b.path &&
    a.sourceId === b.sourceId &&
    a.rawPath === b.rawPath &&
    a.mount === b.mount &&
    a.driveId === b.driveId &&
    a.resourceKey === b.resourceKey
  );
}
