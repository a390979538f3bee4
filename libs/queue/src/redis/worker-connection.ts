import { Redis } from 'ioredis';
import type { RedisOptions } from 'ioredis';

/**
 * A connection whose commands wait out an outage, and which can be ended for good. BullMQ makes a copy of it
 * to block on. After a long outage it would reconnect that copy even once closed, and keep the process alive.
 */
export class WorkerConnection extends Redis {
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
