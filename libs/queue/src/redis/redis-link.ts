import { codeOf, LedgerlineError, messageOf, unavailable } from '@ledgerline/domain';
import type { WorkerInfo, WorkerRoster } from '@ledgerline/domain';
import { Redis } from 'ioredis';
import type { RedisQueueOptions } from './open-redis-queue';

const PATIENCE_MS = 5000;
const LAPSE_MS = 30_000;

/** A connection whose commands fail at once while Redis is down, and which returns when Redis does. */
export class RedisLink {
  /** How often the connection was made. */
  connections = 0;
  readonly client: Redis;
  private readonly host: string;

  private constructor(options: RedisQueueOptions) {
    this.host = new URL(options.url).host;
    this.client = new Redis(options.url, {
      lazyConnect: true,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      connectTimeout: PATIENCE_MS,
      commandTimeout: PATIENCE_MS,
      disconnectTimeout: 0,
      // An address that never worked is a mistake, not an outage.
      retryStrategy: (attempt) => (this.connections === 0 ? null : Math.min(attempt * 100, 1000)),
    });
    this.client.on('ready', () => {
      if (this.connections++ > 0) options.log.info({}, `Redis at ${this.host} is back.`);
    });
  }

  static async open(options: RedisQueueOptions): Promise<RedisLink> {
    const link = new RedisLink(options);
    // The event says why; the promise only says that the connection closed.
    let cause: unknown;
    link.client.on('error', (error) => (cause ??= error));
    await link.client.connect().catch((error: unknown) => (cause ??= error));
    if (cause === undefined) return link;
    link.client.disconnect();
    throw link.unusable(cause);
  }

  get isUp(): boolean {
    return this.client.status === 'ready';
  }

  /** Turns any failure of `work` into one line that holds no password. */
  async use<T>(work: (client: Redis) => Promise<T>): Promise<T> {
    if (!this.isUp) throw this.unusable(null);
    try {
      return await work(this.client);
    } catch (error) {
      throw this.unusable(this.isUp ? error : null);
    }
  }

  private unusable(error: unknown): LedgerlineError {
    const cause =
      error === null ? 'the connection is lost' : messageOf(error).replace(/\.$/, '') || codeOf(error);
    return unavailable(
      `Cannot use Redis at ${this.host}: ${cause}. Check REDIS_URL and that the server is running.`,
    );
  }
}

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
