import { isBatch, jobKey } from '../jobs/job';
import type { JobInfo, QueueName } from '../jobs/job';

export interface WorkerInfo {
  id: string;
  queue: QueueName;
  host: string;
  pid: number;
}

/** Where workers say that they are alive. An entry lapses within a minute unless it is announced again. */
export interface WorkerRoster {
  announce(worker: WorkerInfo): Promise<void>;
  withdraw(worker: WorkerInfo): Promise<void>;
  workers(): Promise<WorkerInfo[]>;
}

export interface FailureHistory {
  /** Drops the record of a failed job. False if there is no such failed job. */
  forgetFailure(id: string): Promise<boolean>;
}

/** The failed jobs whose work has not been queued again since. */
export function standingFailures(jobs: readonly JobInfo[]): JobInfo[] {
  const latest = new Map<string, JobInfo>();
  for (const job of jobs) {
    const other = latest.get(jobKey(job));
    if (job.state !== 'cancelled' && (!other || job.createdAt > other.createdAt))
      latest.set(jobKey(job), job);
  }
  return [...latest.values()].filter((job) => job.state === 'failed');
}

/** Routine checks would crowd out all else, so of the same work only the latest success is kept. Newest first. */
export function withoutRepeats(jobs: readonly JobInfo[]): JobInfo[] {
  const done = jobs.filter(({ state }) => state === 'done').reverse();
  const workOf = (job: JobInfo): string => (isBatch(job) ? job.name : jobKey(job));
  const latest = new Map(done.map((job) => [workOf(job), job]));
  return jobs.filter((job) => job.state !== 'done' || latest.get(workOf(job)) === job);
}
