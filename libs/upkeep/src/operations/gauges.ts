import { statfs } from 'node:fs/promises';
import { heldQuota, type JobCounts, type QueueName } from '@ledgerline/domain';
import { QUOTA_KEYS, type Quotas } from '@ledgerline/google';
import { forAdmins, quotasOf, relayCheckpoint } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { eventsAfter, lastPosition, readValue } from '@ledgerline/store';

/** The state of the whole installation, whichever process is asked. */
export interface Gauges {
  events: number;
  /** The events whose jobs are not yet in a queue, and the age of the oldest. */
  relayLag: { events: number; seconds: number };
  /** Null while the queues cannot be reached. */
  queues: Record<QueueName, JobCounts & { workers: number }> | null;
  quotas: { quota: keyof Quotas; used: number; limit: number }[];
  freeBytes: number;
}

export const readGauges = forAdmins(async ({ store, config }, _caller, queue: JobQueue): Promise<Gauges> => {
  const checkpoint = await relayCheckpoint(store);
  const events = await lastPosition(store);
  const [waiting] = await eventsAfter(store, checkpoint, 1);
  const quotas: Gauges['quotas'] = [];
  for (const quota of Object.keys(QUOTA_KEYS) as (keyof Quotas)[]) {
    const used = heldQuota(await readValue<string>(store, QUOTA_KEYS[quota]), Date.now());
    quotas.push({ quota, used, limit: quotasOf(config)[quota] });
  }
  return {
    events,
    relayLag: {
      events: events - checkpoint,
      seconds: waiting ? Math.max(0, Date.now() - Date.parse(waiting.at)) / 1000 : 0,
    },
    queues: await queueGauges(queue).catch(() => null),
    quotas,
    freeBytes: await freeBytes(config.dataFolder),
  };
});

export async function freeBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  return bavail * bsize;
}

async function queueGauges(queue: JobQueue): Promise<Gauges['queues']> {
  const [counts, workers] = await Promise.all([queue.counts(), queue.workers()]);
  const entries = Object.entries(counts).map(([name, jobs]) => [
    name,
    { ...jobs, workers: workers.filter((worker) => worker.queue === name).length },
  ]);
  return Object.fromEntries(entries) as Gauges['queues'];
}
