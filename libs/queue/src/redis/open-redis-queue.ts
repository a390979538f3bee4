import type { JobQueue, QueueOptions } from '../job-queue';

export interface RedisQueueOptions extends QueueOptions {
  url: string;
  /** Keeps libraries that share one Redis apart. */
  installationId: string;
  /** How long a job stays with a worker that has gone silent. */
  lockMs?: number;
}

/** Queues on BullMQ, which is loaded only here. */
export async function openRedisQueue(options: RedisQueueOptions): Promise<JobQueue> {
  const [{ RedisLink }, { RedisQueue }] = await Promise.all([
    import('./redis-link'),
    import('./redis-queue'),
  ]);
  return RedisQueue.open(await RedisLink.open(options), options);
}
