import type {
  FailureHistory,
  Job,
  JobCounts,
  JobData,
  JobFilter,
  JobInfo,
  JobNameOn,
  JobProgress,
  Logger,
  QueueName,
  WorkerInfo,
} from '@ledgerline/domain';

export interface JobContext {
  jobId: string;
  /** Aborts when the job is cancelled or its worker stops. */
  signal: AbortSignal;
  /** Cheap enough to call for each file: only the latest value is saved, about twice a second. */
  progress: (progress: JobProgress) => void;
}

/** One for each job of the queue, so a missing one fails to compile. */
export type Handlers<Queue extends QueueName> = {
  [Name in JobNameOn<Queue>]: (data: JobData[Name], context: JobContext) => Promise<unknown>;
};

export interface QueueWorker {
  /** Aborts the running handlers, waits for them, and leaves their jobs to run again. */
  close(): Promise<void>;
}

/** Carries the ids of the requests that caused a job to the process that runs it, for its log. */
export interface JobTracer {
  noteCauses(job: Job): Promise<void>;
  run(job: Job, jobId: string, work: () => Promise<unknown>): Promise<void>;
}

export interface QueueOptions {
  /** The unit of the waits between attempts. */
  retryBaseMs: number;
  log: Logger;
  tracer?: JobTracer;
}

export interface JobQueue extends FailureHistory {
  /**
   * Gives the job's id. If an equal job waits, that one stands for both. If an equal job runs, it runs once
   * more afterwards, under the same id. Throws at once if the queue cannot be reached.
   */
  enqueue(job: Job, options?: { delayMs?: number }): Promise<string>;
  /** Removes a waiting job, or aborts a running one. False if there is no such unfinished job. */
  cancel(id: string): Promise<boolean>;
  get(id: string): Promise<JobInfo | null>;
  /** Newest first. */
  list(filter: JobFilter): Promise<JobInfo[]>;
  counts(): Promise<Record<QueueName, JobCounts>>;
  /** The live workers of every process. One that was killed leaves the list within a minute. */
  workers(): Promise<WorkerInfo[]>;
  /** Changes whenever jobs may have been lost, as when Redis is restarted or emptied. */
  generation(): Promise<string>;
  /** Runs the queue's jobs in this process, up to `concurrency` at a time. */
  work<Queue extends QueueName>(queue: Queue, handlers: Handlers<Queue>, concurrency: number): QueueWorker;
  /** Also closes its workers. */
  close(): Promise<void>;
}
