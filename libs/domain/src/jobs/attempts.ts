import { LedgerlineError, messageOf } from '../errors';
import type { Job, JobCounts, JobInfo, JobProgress, JobState, QueueName } from './job';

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

/** An error that only a person can mend, such as bad input, is not worth another attempt. */
function isFinal(error: unknown): boolean {
  return error instanceof LedgerlineError && error.kind !== 'unavailable' && error.kind !== 'conflict';
}

/** A job that this process runs. Once another process has taken it over, the claim changes nothing. */
export interface JobClaim {
  id: string;
  job: Job;
  failures: number;
  /** Keeps the claim alive, saves any new progress, and tells whether to go on. */
  check(progress: JobProgress | null): Promise<'carry-on' | 'cancelled' | 'lost'>;
  /** Ends the attempt. `decide` learns whether the job was asked for in the meantime. */
  finish(decide: (againAt: number | null) => Settlement): Promise<void>;
}

/** Where the embedded runner keeps its jobs. Each call is atomic across processes. */
export interface JobStore {
  /** Gives the id of the new job, or of the equal one that waits or runs. */
  add(job: Job, runAt: number): Promise<string>;
  /** When a job can next be claimed, or null if none waits. Only reads. */
  nextDue(queue: QueueName): Promise<number | null>;
  /** Takes a job that is due, or one whose process has died. */
  claim(queue: QueueName): Promise<JobClaim | null>;
  cancel(id: string): Promise<boolean>;
  get(id: string): Promise<JobInfo | null>;
  /** Newest first. */
  list(filter: JobFilter): Promise<JobInfo[]>;
  counts(): Promise<Record<QueueName, JobCounts>>;
}

export interface JobFilter {
  queue?: QueueName;
  state?: JobInfo['state'];
  limit: number;
}
