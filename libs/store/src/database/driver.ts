import type { PrismaClient } from '../generated/sqlite/client';
import type { Database } from './database';

export type Client = Database['prisma'];

/** What differs between the two databases. */
export interface Driver {
  readonly reader: PrismaClient;
  /** Runs `work` in a transaction, once no other writer in any process is in one. */
  write<T>(work: (client: Client) => Promise<T>): Promise<T>;
  /** Runs `work` on a view that later commits do not change, without holding writers up. */
  snapshot<T>(work: (client: Client) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** A rebuild is one transaction, however large the log, so Prisma's five seconds will not do. */
export const TRANSACTION_LIMITS = { maxWait: 60_000, timeout: 6 * 3_600_000 };
