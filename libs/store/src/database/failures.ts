import { codeOf, LedgerlineError, messageOf, Outage } from '@ledgerline/domain';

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
