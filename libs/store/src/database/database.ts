import type { Recorded } from '@ledgerline/domain';
import type { Prisma, PrismaClient } from '../generated/sqlite/client';

export type Dialect = 'sqlite' | 'postgresql';

/** Somewhere to read from. The two generated clients have the same models, so one type serves both. */
export interface Database {
  readonly dialect: Dialect;
  readonly prisma: Prisma.TransactionClient;
}

/** A transaction that holds the write lock: nothing that it has read can change under it. */
export interface Transaction extends Database {
  /** Makes the commit wake whoever in this process follows the log. */
  readonly noteAppend: () => void;
}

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

/** Keeps one read model. It writes only its own tables, each of which has a text `id` as its key. */
export interface Projection {
  table: string;
  /** Sums of that table, which are kept with it. */
  derivedTables?: readonly string[];
  /** The result must not depend on how the log is cut into calls. */
  apply(tx: Transaction, events: readonly Recorded[]): Promise<void>;
}
