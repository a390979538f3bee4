import { derivedId, jobKey, withoutEvents } from '@ledgerline/domain';
import type { Job, JobInfo, JobProgress, JobState, QueueName } from '@ledgerline/domain';
import type { Job as AnyBullJob, JobType, Queue } from 'bullmq';

/** What is stored as a BullMQ job's data. */
export interface Payload {
  data: Job['data'];
  runAt: number;
  failures: number;
  error: string | null;
}

/** A cancelled job is, to BullMQ, one that completed with that result. */
export type Result = 'done' | 'cancelled';
export type BullJob = AnyBullJob<Payload, Result>;
export type BullQueue = Queue<Payload, Result>;

export const BULL_STATES = {
  waiting: ['waiting', 'delayed'],
  running: ['active'],
  done: ['completed'],
  failed: ['failed'],
} as const satisfies Partial<Record<JobState, readonly JobType[]>>;

export type StoredState = keyof typeof BULL_STATES;
export const STORED_STATES = Object.keys(BULL_STATES) as StoredState[];

export function jobOf({ name, data }: BullJob): Job {
  return { name, data: data.data } as Job;
}

export function deduplicationId(job: Job): string {
  return derivedId(jobKey(job));
}

/** Where BullMQ notes that a job was added while an equal one was active. */
export function againKey(queue: BullQueue, job: Job): string {
  return queue.toKey(`dn:${deduplicationId(job)}`);
}

export function cancelKey(queue: BullQueue, id: string): string {
  return queue.toKey(`cancel:${id}`);
}

export function infoOf(id: string, bullJob: BullJob, stored: StoredState): JobInfo {
  const { data, progress, timestamp, processedOn, finishedOn, returnvalue, failedReason } = bullJob;
  const time = (ms: number | undefined): string | null => (ms ? new Date(ms).toISOString() : null);
  return {
    id,
    queue: bullJob.queueName as QueueName,
    ...withoutEvents(jobOf(bullJob)),
    state: stored === 'done' && returnvalue === 'cancelled' ? 'cancelled' : stored,
    failures: data.failures,
    error: failedReason || data.error,
    progress: typeof progress === 'object' ? (progress as JobProgress) : null,
    createdAt: new Date(timestamp).toISOString(),
    startedAt: time(processedOn),
    finishedAt: time(finishedOn),
  };
}
