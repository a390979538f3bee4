import { jobKey, newId, QUEUE_NAMES, QUEUE_OF } from '@ledgerline/domain';
import type {
  FailureHistory,
  Job,
  JobClaim,
  JobCounts,
  JobFilter,
  JobInfo,
  JobStore,
  QueueName,
  WorkerInfo,
  WorkerRoster,
} from '@ledgerline/domain';
import { isAbandoned, newHold } from '../coordination/lease';
import type { Database, Transaction } from '../database/database';
import type { Store } from '../database/store';
import { claimJob, infoOf, nextJob } from './claims';

export class DatabaseJobStore implements JobStore, WorkerRoster, FailureHistory {
  constructor(private readonly store: Store) {}

  add(job: Job, runAt: number): Promise<string> {
    const key = jobKey(job);
    return this.store.write(async ({ prisma }) => {
      const equal = await prisma.job.findFirst({ where: { key, state: { in: ['waiting', 'running'] } } });
      if (equal?.state === 'running' && equal.againAt === null) {
        await prisma.job.update({ where: { id: equal.id }, data: { againAt: runAt } });
      }
      if (equal) return equal.id;

      const { name, data } = job;
      const row = { id: newId(), queue: QUEUE_OF[name], name, data: JSON.stringify(data), key, runAt };
      await prisma.job.createMany({
        data: { ...row, state: 'waiting', failures: 0, cancelling: false, createdAt: Date.now() },
      });
      return row.id;
    });
  }

  async nextDue(queue: QueueName): Promise<number | null> {
    return (await nextJob(this.store, queue))?.runAt ?? null;
  }

  claim(queue: QueueName): Promise<JobClaim | null> {
    return claimJob(this.store, queue);
  }

  cancel(id: string): Promise<boolean> {
    return this.store.write(async ({ prisma }) => {
      const removed = await prisma.job.deleteMany({ where: { id, state: 'waiting' } });
      const data = { cancelling: true, againAt: null };
      const told = await prisma.job.updateMany({ where: { id, state: 'running' }, data });
      return removed.count + told.count > 0;
    });
  }

  async forgetFailure(id: string): Promise<boolean> {
    const where = { id, state: 'failed' };
    return (await this.store.write(({ prisma }) => prisma.job.deleteMany({ where }))).count > 0;
  }

  announce(worker: WorkerInfo): Promise<void> {
    return this.store.write((tx) => renewWorkerLease(tx, worker));
  }

  withdraw(worker: WorkerInfo): Promise<void> {
    return this.store.write((tx) => dropWorkerLease(tx, worker));
  }

  workers(): Promise<WorkerInfo[]> {
    return loadWorkers(this.store);
  }

  async get(id: string): Promise<JobInfo | null> {
    const row = await this.store.prisma.job.findUnique({ where: { id } });
    return row && infoOf(row);
  }

  async list({ queue, state, limit }: JobFilter): Promise<JobInfo[]> {
    const rows = await this.store.prisma.job.findMany({
      where: { queue, state },
      orderBy: { createdAt: 'desc' },
      take: limit,
    });
    return rows.map(infoOf);
  }

  async counts(): Promise<Record<QueueName, JobCounts>> {
    const groups = await this.store.prisma.job.groupBy({ by: ['queue', 'state'], _count: true });
    const countsOf = (queue: QueueName): JobCounts => {
      const count = (state: string): number =>
        groups.find((group) => group.queue === queue && group.state === state)?._count ?? 0;
      return { waiting: count('waiting'), running: count('running'), failed: count('failed') };
    };
    return Object.fromEntries(QUEUE_NAMES.map((queue) => [queue, countsOf(queue)])) as Record<
      QueueName,
      JobCounts
    >;
  }
}

const PREFIX = 'worker:';

function leaseName({ queue, id }: WorkerInfo): string {
  return `${PREFIX}${queue}:${id}`;
}

/** Also drops the leases that killed workers left behind. */
export async function renewWorkerLease({ prisma }: Transaction, worker: WorkerInfo): Promise<void> {
  await prisma.lease.deleteMany({ where: { name: { startsWith: PREFIX }, expiresAt: { lt: Date.now() } } });
  const lease = { name: leaseName(worker), holder: worker.host, ...newHold() };
  await prisma.lease.upsert({ where: { name: lease.name }, create: lease, update: lease });
}

export async function dropWorkerLease({ prisma }: Transaction, worker: WorkerInfo): Promise<void> {
  await prisma.lease.deleteMany({ where: { name: leaseName(worker) } });
}

export async function loadWorkers({ prisma }: Database): Promise<WorkerInfo[]> {
  const leases = await prisma.lease.findMany({ where: { name: { startsWith: PREFIX } } });
  return leases
    .filter((lease) => !isAbandoned(lease))
    .map(({ name, holder, pid }) => {
      const [, queue, id = ''] = name.split(':');
      return { id, queue: queue as QueueName, host: holder, pid };
    });
}
