import type { WorkerInfo, WorkerRoster } from '@ledgerline/domain';
import type { RedisLink } from './redis-link';

const LAPSE_MS = 30_000;

/** A sorted set, scored by when each entry lapses. BullMQ's own list needs CLIENT LIST, which hosts often forbid. */
export class RedisRoster implements WorkerRoster {
  constructor(
    private readonly link: RedisLink,
    private readonly key: string,
  ) {}

  async announce(worker: WorkerInfo): Promise<void> {
    const now = Date.now();
    await this.link.use((client) =>
      client
        .multi()
        .zremrangebyscore(this.key, 0, now)
        .zadd(this.key, now + LAPSE_MS, JSON.stringify(worker))
        .exec(),
    );
  }

  async withdraw(worker: WorkerInfo): Promise<void> {
    await this.link.use((client) => client.zrem(this.key, JSON.stringify(worker)));
  }

  async workers(): Promise<WorkerInfo[]> {
    const entries = await this.link.use((client) => client.zrangebyscore(this.key, Date.now(), '+inf'));
    return entries.map((entry) => JSON.parse(entry) as WorkerInfo);
  }
}
