import { MAX_ATTEMPTS, messageOf } from '@ledgerline/domain';
import type { JobProgress, Outcome, QueueName, WorkerRoster } from '@ledgerline/domain';
import { DelayedError, UnrecoverableError, Worker } from 'bullmq';
import { Redis, type RedisOptions } from 'ioredis';
import type { QueueWorker } from '../job-queue';
import { pause, stayOnRoster } from '../loop';
import { attemptJob, conclude, type WorkerOptions } from '../run-job';
import { againKey, cancelKey, jobOf } from './bull-jobs';
import type { BullJob, BullQueue, Payload, Result } from './bull-jobs';
import type { RedisQueueOptions } from './open-redis-queue';
import type { RedisLink } from './redis-link';

const LOCK_MS = 20_000;
/** How long a stopping worker tries to hand its jobs back, before it leaves them to BullMQ's stall check. */
const HAND_BACK_MS = 5000;

export class RedisWorker implements QueueWorker {
  private readonly stopping = new AbortController();
  private readonly attempts = new Set<Promise<Outcome>>();
  private readonly connection: WorkerConnection;
  private readonly worker: Worker<Payload, Result>;
  private readonly presence: Promise<void>;
  private closed: Promise<void> | undefined;
  private lastError: string | undefined;

  constructor(
    private readonly link: RedisLink,
    private readonly queue: BullQueue,
    roster: WorkerRoster,
    private readonly options: WorkerOptions & RedisQueueOptions,
  ) {
    const { concurrency, lockMs = LOCK_MS, retryBaseMs } = options;
    this.connection = new WorkerConnection(link.client.options);
    this.worker = new Worker<Payload, Result>(queue.name, (job, token) => this.process(job, token), {
      connection: this.connection,
      prefix: queue.opts.prefix,
      concurrency,
      lockDuration: lockMs,
      stalledInterval: lockMs / 4,
      maxStalledCount: MAX_ATTEMPTS,
      runRetryDelay: retryBaseMs,
    });
    this.worker.on('error', (error) => this.report(error));
    this.presence = stayOnRoster(roster, queue.name as QueueName, this.stopping.signal);
  }

  close(): Promise<void> {
    return (this.closed ??= this.stop());
  }

  private async process(bullJob: BullJob, token: string | undefined): Promise<Result> {
    const { id = '', data } = bullJob;
    // This run also serves whoever asked for the job before it began.
    await this.takeRequest(bullJob);
    if (bullJob.progress) await bullJob.updateProgress(0);
    const claim = { id, job: jobOf(bullJob), failures: data.failures, check: this.check.bind(this, id) };
    const attempt = attemptJob(claim, this.options, this.stopping.signal);
    this.attempts.add(attempt);
    const outcome = await attempt;
    this.attempts.delete(attempt);

    const { state, ...settled } = conclude(claim, outcome, await this.takeRequest(bullJob), this.options);
    await bullJob.updateData({ ...data, ...settled });
    if (state === 'failed') throw new UnrecoverableError(settled.error ?? undefined);
    if (state !== 'waiting') return state;
    await bullJob.moveToDelayed(settled.runAt, token);
    throw new DelayedError();
  }

  /**
   * When the job is wanted again, if it was added while it was active. Left alone, BullMQ would make a second
   * job of that, and the id that the caller holds would read as done too soon.
   */
  private async takeRequest(bullJob: BullJob): Promise<number | null> {
    const key = againKey(this.queue, jobOf(bullJob));
    const payload = await this.connection.hget(key, 'data');
    if (payload === null) return null;
    // Cancelling drops earlier requests, so this one came after any cancellation, and overrides it.
    await this.connection.del(key, cancelKey(this.queue, bullJob.id ?? ''));
    return (JSON.parse(payload) as Payload).runAt;
  }

  private check(id: string, progress: JobProgress | null): Promise<'carry-on' | 'cancelled'> {
    return this.link.use(async (client) => {
      if (progress) await this.queue.updateJobProgress(id, progress);
      return (await client.exists(cancelKey(this.queue, id))) === 1 ? 'cancelled' : 'carry-on';
    });
  }

  /** An outage raises an error for each try to reconnect. It is logged once, by whoever needs the queue. */
  private report(error: Error): void {
    const message = messageOf(error);
    if (!this.link.isUp || this.stopping.signal.aborted || message === this.lastError) return;
    this.lastError = message;
    this.options.log.warn(
      {},
      `The ${this.queue.name} worker met an error in Redis, and carries on: ${message}`,
    );
  }

  /** BullMQ's graceful close waits for Redis, for ever if need be. */
  private async stop(): Promise<void> {
    const isDown = !this.link.isUp;
    const drained = this.worker.pause(isDown).catch(() => undefined);
    this.stopping.abort();
    await Promise.all([...this.attempts, this.presence]);
    const patience = new AbortController();
    await Promise.race([drained, pause(HAND_BACK_MS, patience.signal)]);
    patience.abort();
    await this.worker.close(true);
    this.connection.sever();
  }
}

/**
 * A connection whose commands wait out an outage, and which can be ended for good. BullMQ makes a copy of it
 * to block on. After a long outage it would reconnect that copy even once closed, and keep the process alive.
 */
class WorkerConnection extends Redis {
  private readonly copies: WorkerConnection[] = [];
  private severed = false;

  constructor(options: Omit<RedisOptions, 'replyMapping'>) {
    super({
      ...options,
      lazyConnect: false,
      enableOfflineQueue: true,
      maxRetriesPerRequest: null,
      commandTimeout: undefined,
    });
    // The worker reports what matters.
    this.on('error', () => undefined);
  }

  override duplicate(changes?: Partial<RedisOptions>): Redis {
    const copy = new WorkerConnection({ ...this.options, ...changes });
    this.copies.push(copy);
    return copy;
  }

  override connect(...args: Parameters<Redis['connect']>): Promise<void> {
    return this.severed ? Promise.reject(new Error('Connection is closed.')) : super.connect(...args);
  }

  sever(): void {
    this.severed = true;
    this.disconnect();
    for (const copy of this.copies) copy.sever();
  }
}
