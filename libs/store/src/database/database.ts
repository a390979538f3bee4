import type { Prisma } from '../generated/sqlite/client';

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
