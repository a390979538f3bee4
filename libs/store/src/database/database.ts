import { codeOf, LedgerlineError, messageOf, Outage, type Recorded } from '@ledgerline/domain';
import type { Sql } from '@prisma/client/runtime/client';
import type { Prisma } from '../generated/sqlite/client';

export type Dialect = 'sqlite' | 'postgresql';

/** Keyed by column name. All rows of one call have the same keys in the same order. */
export type Row = Readonly<Record<string, string | number | null>>;

export type Query = [text: TemplateStringsArray | Sql, ...values: unknown[]];

/**
 * Plain SQL, for what the typed client cannot say and where it costs too much: batches of rows, searches, and
 * the lookups of every request or of `find`. docs/performance.md has the figures.
 */
export interface FastPath {
  /** Every number, a count too, comes as a `number`. */
  query<Result>(...query: Query): Promise<Result[]>;
  execute(...query: Query): Promise<void>;
  /** Many rows to a statement. See `insertRows` and `upsertRows`. */
  insert(table: string, rows: readonly Row[], onConflict: string): Promise<void>;
}

/** Two ways to one connection or transaction. */
export interface Clients {
  /** The typed client. The two generated ones have the same models, so one type serves both. */
  readonly prisma: Omit<Prisma.TransactionClient, `$${string}`>;
  readonly fast: FastPath;
}

/** Somewhere to read from. */
export interface Database extends Clients {
  readonly dialect: Dialect;
}

/** A transaction that holds the write lock: nothing that it has read can change under it. */
export interface Transaction extends Database {
  /** Makes the commit wake whoever in this process follows the log. */
  readonly noteAppend: () => void;
}

/** What differs between the two databases. */
export interface Driver {
  readonly reader: Clients;
  /** Runs `work` in a transaction, once no other writer in any process is in one. */
  write<T>(work: (clients: Clients) => Promise<T>): Promise<T>;
  /** Runs `work` on a view that later commits do not change, without holding writers up. */
  snapshot<T>(work: (clients: Clients) => Promise<T>): Promise<T>;
  /** Leaves nothing of deleted rows in the database's files. Absent where that is the server's business. */
  compact?(): Promise<void>;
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

/** Prisma wraps the drivers' errors in several ways, and some keep only their words. */
const FULL =
  /SQLITE_FULL|SQLITE_IOERR_SHMSIZE|database or disk is full|No space left on device|Disk quota exceeded/;
const AWAY = new RegExp(
  [
    '^(P1001|P1002|P1008|P1017|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH) ',
    'DatabaseNotReachable|ConnectionClosed|SocketTimeout',
    "Can't reach database server|Server has closed the connection",
    'Connection terminated|terminating connection|connection error and is not queryable',
    'the database system is (starting up|shutting down|in recovery|not yet accepting|not accepting)',
  ].join('|'),
);

/** Throws what a call to the database threw, in plain words if it is an outage. */
export function explainOutage(error: unknown): never {
  if (error instanceof LedgerlineError) throw error;
  const text = `${codeOf(error)} ${messageOf(error)}`;
  if (FULL.test(text))
    throw new Outage("The database's disk is full, so nothing can be saved. Free some space, and try again.");
  if (AWAY.test(text))
    throw new Outage('The database cannot be reached. Check that Postgres is running, and try again.');
  throw error;
}
