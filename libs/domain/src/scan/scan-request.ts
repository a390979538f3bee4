import { groupBy } from '../collections';
import type { Actor } from '../envelope';
import { outermost } from '../sources/paths';

/** Small enough that other writers wait for a few hundredths of a second at most. */
export const TRACKS_PER_COMMIT = 256;

export interface ScanTarget {
  sourceId: string;
  /** Files and folders under the source; the empty path is all of it. */
  paths: string[];
  /** Confirms that folders which look empty or unmounted were really emptied. */
  allowEmpty?: boolean;
}

export interface ScanRequest {
  targets: ScanTarget[];
  actor: Actor;
}

export interface ScanCounts {
  added: number;
  updated: number;
  moved: number;
  missing: number;
  unchanged: number;
  failed: number;
}

export function describeCounts(counts: ScanCounts): string {
  const order = ['added', 'updated', 'moved', 'missing', 'unchanged', 'failed'] as const;
  return order.map((name) => `${counts[name]} ${name}`).join(', ');
}

/** Past this many paths, one walk of the whole source is the cheaper way. */
const MOST_PATHS = 500;

/** One target for each source. A confirmed removal stays apart, so that it never widens to other paths. */
export function mergeTargets(targets: readonly ScanTarget[]): ScanTarget[] {
  const groups = groupBy(targets, (target) => `${target.sourceId} ${target.allowEmpty === true}`);
  return [...groups.values()].flatMap(([first, ...others]) => {
    if (!first) return [];
    const paths = outermost([first, ...others].flatMap((target) => target.paths));
    return [{ ...first, paths: paths.length > MOST_PATHS && !first.allowEmpty ? [''] : paths }];
  });
}

export function mergeRequests(waiting: ScanRequest, next: ScanRequest): ScanRequest {
  return {
    targets: mergeTargets([...waiting.targets, ...next.targets]),
    actor: waiting.actor === next.actor ? next.actor : 'scanner',
  };
}

const MOST_DOUBLINGS = 6;

/** A source whose scans keep falling short is tried again after one period, then two, four and so on. */
export function isRetryDue(failures: number, sinceMs: number, periodMs: number): boolean {
  return failures > 0 && sinceMs >= periodMs * (2 ** Math.min(failures - 1, MOST_DOUBLINGS) - 1);
}

/** The whole message of a source whose scan a person stopped. */
export const SCAN_STOPPED = 'Its scan was stopped. Routine scans leave it out until you scan it again.';

/** Ends the message of a source that Google will not serve for a while. */
export const SCAN_PAUSED = 'The scan is paused, and goes on by itself.';
