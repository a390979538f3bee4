import { isKeptWhenDone, JOB_HISTORY, newId, QUEUE_NAMES, QUEUE_OF } from '@ledgerline/domain';
import type { Job, JobCounts, JobFilter, JobInfo, QueueName, WorkerInfo } from '@ledgerline/domain';
import { Queue } from 'bullmq';
import type { Handlers, JobQueue, QueueWorker } from '../job-queue';
import { againKey, BULL_STATES, cancelKey, deduplicationId, infoOf, STORED_STATES } from './bull-jobs';
import type { BullQueue, Payload, Result, StoredState } from './bull-jobs';
import type { RedisQueueOptions } from './open-redis-queue';
import { RedisRoster, type RedisLink } from './redis-link';
import { RedisWorker } from './redis-worker';

const CANCEL_SECONDS = 86_400;

export class RedisQueue implements JobQueue {
  private readonly prefix: string;
  private readonly queues: Record<QueueName, BullQueue>;
  private readonly roster: RedisRoster;
  private readonly ownWorkers: RedisWorker[] = [];

  private constructor(
    private readonly link: RedisLink,
    private readonly options: RedisQueueOptions,
  ) {
    this.prefix = `ledgerline:${options.installationId}`;
    this.roster = new RedisRoster(link, `${this.prefix}:workers`);
    this.queues = Object.fromEntries(QUEUE_NAMES.map((name) => [name, this.connect(name)])) as Record<
      QueueName,
      BullQueue
    >;
  }

  static async open(link: RedisLink, options: RedisQueueOptions): Promise<RedisQueue> {
    const opened = new RedisQueue(link, options);
    try {
      await link.use(() => Promise.all(Object.values(opened.queues).map((queue) => queue.waitUntilReady())));
      return opened;
    } catch (error) {
      await opened.close();
      throw error;
    }
  }

  async enqueue(job: Job, { delayMs = 0 } = {}): Promise<string> {
    await this.options.tracer?.noteCauses(job);
    const jobId = newId();
    const payload = { data: job.data, runAt: Date.now() + delayMs, failures: 0, error: null };
    return this.link.use(async () => {
      const added = await this.queues[QUEUE_OF[job.name]].add(job.name, payload, {
        jobId,
        delay: delayMs,
        deduplication: { id: deduplicationId(job), keepLastIfActive: true },
        removeOnComplete: isKeptWhenDone(job) ? JOB_HISTORY : true,
        removeOnFail: JOB_HISTORY,
      });
      return added.id ?? jobId;
    });
  }

  async cancel(id: string): Promise<boolean> {
    const job = await this.get(id);
    if (job?.state !== 'waiting' && job?.state !== 'running') return false;
    const queue = this.queues[job.queue];
    await this.link.use(async (client) => {
      // BullMQ does not remove a job that a worker holds.
      if (job.state === 'waiting' && (await queue.remove(id)) === 1) return;
      await client
        .multi()
        .del(againKey(queue, job))
        .set(cancelKey(queue, id), 1, 'EX', CANCEL_SECONDS)
        .exec();
    });
    return true;
  }

  async get(id: string): Promise<JobInfo | null> {
    // An id becomes part of a key, so other text could name one of BullMQ's own.
    if (!/^[0-9a-f]{20}$/.test(id)) return null;
    return this.link.use(async () => {
      for (const queue of Object.values(this.queues)) {
        const bullState = await queue.getJobState(id);
        const state = STORED_STATES.find((known) => BULL_STATES[known].some((name) => name === bullState));
        const job = state && (await queue.getJob(id));
        if (state && job) return infoOf(id, job, state);
      }
      return null;
    });
  }

  list({ queue, state, limit }: JobFilter): Promise<JobInfo[]> {
    const states = state === undefined ? STORED_STATES : [state === 'cancelled' ? 'done' : state];
    const read = async (name: QueueName, stored: StoredState): Promise<JobInfo[]> => {
      const jobs = await this.queues[name].getJobs([...BULL_STATES[stored]], 0, Math.max(limit, JOB_HISTORY));
      return jobs.flatMap((job) => (job?.id === undefined ? [] : [infoOf(job.id, job, stored)]));
    };
    return this.link.use(async () => {
      const reads = (queue ? [queue] : QUEUE_NAMES).flatMap((name) =>
        states.map((stored) => read(name, stored)),
      );
      // A job that moves on between two reads is in both.
      const byId = new Map((await Promise.all(reads)).flat().map((job) => [job.id, job]));
      const matching = [...byId.values()].filter((job) => state === undefined || job.state === state);
      return matching.sort((a, b) => b.createdAt.localeCompare(a.createdAt)).slice(0, limit);
    });
  }

  counts(): Promise<Record<QueueName, JobCounts>> {
    const countsOf = async (name: QueueName): Promise<[QueueName, JobCounts]> => {
      const counts = await this.queues[name].getJobCounts('waiting', 'delayed', 'active', 'failed');
      const { waiting = 0, delayed = 0, active = 0, failed = 0 } = counts;
      return [name, { waiting: waiting + delayed, running: active, failed }];
    };
    return this.link.use(
      async () =>
        Object.fromEntries(await Promise.all(QUEUE_NAMES.map(countsOf))) as Record<QueueName, JobCounts>,
    );
  }

  async forgetFailure(id: string): Promise<boolean> {
    const job = await this.get(id);
    return job?.state === 'failed' && (await this.link.use(() => this.queues[job.queue].remove(id))) === 1;
  }

  workers(): Promise<WorkerInfo[]> {
    return this.roster.workers();
  }

  /** Emptying Redis removes the marker. A restart can keep it and still lose jobs, so connections count too. */
  generation(): Promise<string> {
    const key = `${this.prefix}:generation`;
    return this.link.use(async (client) => {
      let marker = await client.get(key);
      for (; marker === null; marker = await client.get(key)) await client.set(key, newId(), 'NX');
      return `${marker} ${this.link.connections}`;
    });
  }

  work<Name extends QueueName>(queue: Name, handlers: Handlers<Name>, concurrency: number): QueueWorker {
    const worker = new RedisWorker(this.link, this.queues[queue], this.roster, {
      ...this.options,
      handlers,
      concurrency,
    });
    this.ownWorkers.push(worker);
    return worker;
  }

  async close(): Promise<void> {
    await Promise.all(this.ownWorkers.map((worker) => worker.close()));
    await Promise.all(Object.values(this.queues).map((queue) => queue.close()));
    this.link.client.disconnect();
  }

  private connect(name: QueueName): BullQueue {
    const options = {
      connection: this.link.client,
      prefix: this.prefix,
      streams: { events: { maxLen: JOB_HISTORY } },
    };
    // Each call reports its own failure.
    return new Queue<Payload, Result>(name, options).on('error', () => undefined);
  }
}
