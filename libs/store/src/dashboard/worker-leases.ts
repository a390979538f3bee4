import type { QueueName, WorkerInfo } from '@ledgerline/domain';
import { isAbandoned, newHold } from '../coordination/hold';
import type { Database, Transaction } from '../database/database';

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
