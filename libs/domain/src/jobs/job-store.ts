import type { Settlement } from './attempts';
import type { Job, JobCounts, JobInfo, JobProgress, QueueName } from './job';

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
