import type {
  FailureHistory,
  Job,
  JobCounts,
  JobFilter,
  JobInfo,
  JobStore,
  QueueName,
  WorkerInfo,
  WorkerRoster,
} from '@ledgerline/domain';
import type { Handlers, JobQueue, QueueOptions, QueueWorker } from '../job-queue';
import { EmbeddedWorker } from './embedded-worker';

/** Queues in the library's own database, for an installation with no Redis. */
export class EmbeddedQueue implements JobQueue {
  private readonly ownWorkers: EmbeddedWorker[] = [];

  constructor(
    private readonly jobs: JobStore & WorkerRoster & FailureHistory,
    private readonly options: QueueOptions,
  ) {}

  async enqueue(job: Job, { delayMs = 0 } = {}): Promise<string> {
    await this.options.tracer?.noteCauses(job);
    const id = await this.jobs.add(job, Date.now() + delayMs);
    for (const worker of this.ownWorkers) worker.wake();
    return id;
  }

  cancel(id: string): Promise<boolean> {
    return this.jobs.cancel(id);
  }

  get(id: string): Promise<JobInfo | null> {
    return this.jobs.get(id);
  }

  list(filter: JobFilter): Promise<JobInfo[]> {
    return this.jobs.list(filter);
  }

  counts(): Promise<Record<QueueName, JobCounts>> {
    return this.jobs.counts();
  }

  forgetFailure(id: string): Promise<boolean> {
    return this.jobs.forgetFailure(id);
  }

  workers(): Promise<WorkerInfo[]> {
    return this.jobs.workers();
  }

  /** Constant, because jobs in the database are as durable as the log. */
  generation(): Promise<string> {
    return Promise.resolve('embedded');
  }

  work<Queue extends QueueName>(queue: Queue, handlers: Handlers<Queue>, concurrency: number): QueueWorker {
    const worker = new EmbeddedWorker(this.jobs, queue, { ...this.options, handlers, concurrency });
    this.ownWorkers.push(worker);
    return worker;
  }

  async close(): Promise<void> {
    await Promise.all(this.ownWorkers.map((worker) => worker.close()));
  }
}
