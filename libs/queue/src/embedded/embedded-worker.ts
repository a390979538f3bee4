import type { JobClaim, JobStore, QueueName, WorkerRoster } from '@ledgerline/domain';
import type { QueueWorker } from '../job-queue';
import { pause, runLoop, stayOnRoster } from '../loop';
import { attemptJob, conclude, type WorkerOptions } from '../run-job';

/** How soon it notices a job that another process added. */
const POLL_MS = 500;

export class EmbeddedWorker implements QueueWorker {
  private readonly stopping = new AbortController();
  private readonly running = new Set<Promise<void>>();
  private readonly loop: Promise<void>;
  private readonly presence: Promise<void>;
  private alarm = new AbortController();

  constructor(
    private readonly jobs: JobStore & WorkerRoster,
    private readonly queue: QueueName,
    private readonly options: WorkerOptions,
  ) {
    this.presence = stayOnRoster(jobs, queue, this.stopping.signal);
    this.loop = runLoop(`Taking jobs from the ${queue} queue`, options, this.stopping.signal, () =>
      this.step(),
    );
  }

  wake(): void {
    this.alarm.abort();
  }

  async close(): Promise<void> {
    this.stopping.abort();
    this.wake();
    await this.loop;
    await Promise.all([...this.running, this.presence]);
  }

  private async step(): Promise<void> {
    const { signal } = (this.alarm = new AbortController());
    const hasRoom = this.running.size < this.options.concurrency;
    // Looking first keeps an idle worker away from the write lock.
    const dueAt = (hasRoom ? await this.jobs.nextDue(this.queue) : null) ?? Infinity;
    if (dueAt > Date.now()) return pause(Math.min(dueAt - Date.now(), POLL_MS), signal);

    const claim = await this.jobs.claim(this.queue);
    if (claim === null) return;
    const run = this.run(claim).finally(() => {
      this.running.delete(run);
      this.wake();
    });
    this.running.add(run);
  }

  private async run(claim: JobClaim): Promise<void> {
    const outcome = await attemptJob(claim, this.options, this.stopping.signal);
    const finish = (): Promise<void> =>
      claim.finish((againAt) => conclude(claim, outcome, againAt, this.options));
    // Outlasts a database outage. If the worker stops first, the claim lapses and the job runs again.
    await finish().catch(() => {
      const saved = new AbortController();
      const signal = AbortSignal.any([saved.signal, this.stopping.signal]);
      return runLoop('Saving the result of a job', this.options, signal, () =>
        finish().then(() => saved.abort()),
      );
    });
  }
}
