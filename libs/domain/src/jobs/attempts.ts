import { LedgerlineError, messageOf } from '../errors';
import type { JobState } from './job';

export const MAX_ATTEMPTS = 12;
const LONGEST_BACKOFF_UNITS = 60;

/** `interrupted` is a worker's shutdown, which is no fault of the job. */
export type Outcome = { kind: 'done' | 'cancelled' | 'interrupted' } | { kind: 'failed'; error: unknown };

export interface Settlement {
  state: Exclude<JobState, 'running'>;
  /** When a waiting job is due. */
  runAt: number;
  failures: number;
  error: string | null;
}

export interface AttemptFacts {
  /** Failed attempts before this one. */
  failures: number;
  /** When the job is wanted once more, if it was asked for during this attempt. */
  againAt: number | null;
  now: number;
  retryBaseMs: number;
}

export function backoffMs(failures: number, retryBaseMs: number): number {
  return Math.min(2 ** (failures - 1), LONGEST_BACKOFF_UNITS) * retryBaseMs;
}

/** What becomes of a job when an attempt ends. */
export function settle(outcome: Outcome, { failures, againAt, now, retryBaseMs }: AttemptFacts): Settlement {
  if (outcome.kind === 'interrupted') return { state: 'waiting', runAt: now, failures, error: null };
  const error = outcome.kind === 'failed' ? messageOf(outcome.error) : null;
  const again = againAt === null ? null : ({ state: 'waiting', runAt: againAt, failures: 0, error } as const);
  if (outcome.kind !== 'failed') return again ?? { state: outcome.kind, runAt: now, failures: 0, error };

  const failed = { failures: failures + 1, error };
  if (isFinal(outcome.error) || failed.failures >= MAX_ATTEMPTS)
    return again ?? { state: 'failed', runAt: now, ...failed };
  return { state: 'waiting', runAt: now + backoffMs(failed.failures, retryBaseMs), ...failed };
}

/** Trying again cannot mend what a person must. */
function isFinal(error: unknown): boolean {
  return error instanceof LedgerlineError && error.kind !== 'unavailable' && error.kind !== 'conflict';
}
