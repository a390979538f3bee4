import { isWithinAny } from '../sources/paths';
import type { KnownFile, Listing } from './listing';

export interface Absence {
  gone: KnownFile[];
  /** Unlisted, but kept present for want of proof. */
  held: KnownFile[];
  /** Why some are held, and what to do about it. */
  reason: string | null;
}

export const CONFIRM_HINT = 'To do so, scan again with --allow-empty.';
export const CONFIRM_REMOVAL = 'If the files are really gone, an admin can confirm it';

/**
 * Which unlisted tracks are proven gone. Those under a part that was not listed are held, as are those on an inner
 * disk that shows no music. With `confirmed`, only those under a part whose listing failed are held.
 */
export function proveAbsence(
  unlisted: readonly KnownFile[],
  listing: Pick<Listing, 'files' | 'gaps'>,
  confirmed: boolean,
): Absence {
  const gaps = listing.gaps.filter((gap) => gap.failed || !confirmed);
  const gapPaths = new Set(gaps.map((gap) => gap.path));
  const mountsInUse = new Set(listing.files.map((file) => file.place.mount));
  const absence: Absence = { gone: [], held: [], reason: null };
  for (const known of unlisted) {
    const { path, mount } = known.place;
    if (isWithinAny(path, gapPaths)) {
      absence.reason ??= describeGap(gaps, path);
      absence.held.push(known);
    } else if (mount !== undefined && !confirmed && !mountsInUse.has(mount)) {
      absence.reason ??= `the disk at ${mount} seems not to be mounted. ${CONFIRM_REMOVAL}`;
      absence.held.push(known);
    } else absence.gone.push(known);
  }
  return absence;
}

function describeGap(gaps: Listing['gaps'], path: string): string | null {
  const gap = gaps.find((one) => isWithinAny(path, new Set([one.path])));
  return gap ? `${gap.path}: ${gap.message}${gap.failed ? '' : `. ${CONFIRM_REMOVAL}`}` : null;
}
