import { chunks, codeOf, conflict, LedgerlineError, messageOf, unavailable } from '@ledgerline/domain';
import { PrismaPg } from '@prisma/adapter-pg';
import pLimit from 'p-limit';
import pg from 'pg';
import { MIGRATIONS } from '../generated/migrations';
import { PrismaClient } from '../generated/postgresql/client';
import type { Prisma } from '../generated/sqlite/client';
import type { PostgresAddress } from './address';
import { explainOutage, TRANSACTION_LIMITS } from './database';
import type { Clients, Driver, FastPath, Query } from './database';
import { CREATE_MIGRATIONS_TABLE, MIGRATIONS_TABLE, pendingMigrations } from './migrations';
import { quoted, raw, sqlOf } from './sql';

/** With one lock for all writers, commits come in the order of their positions and no reader skips one. */
const TAKE_WRITE_LOCK = 'SELECT pg_advisory_xact_lock(1279607879)';

const READ_SNAPSHOT = 'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY';
const ROWS_PER_INSERT = 500;

export async function openPostgres(address: PostgresAddress): Promise<Driver> {
  const { url, schema } = address;
  const config: pg.PoolConfig = {
    connectionString: url,
    connectionTimeoutMillis: 15_000,
    ...(schema !== null && { options: `-c search_path=${schema}` }),
  };
  await migrate(config, address);

  const adapter = new PrismaPg(config, schema === null ? {} : { schema });
  const client = new PrismaClient({ adapter });
  const reader = client.$extends({
    query: { $allOperations: ({ args, query }) => query(args).catch(explainOutage) },
  });
  const transaction = <T>(opening: string, work: (clients: Clients) => Promise<T>): Promise<T> =>
    client.$transaction(async (tx) => {
      await tx.$executeRawUnsafe(opening);
      return work(clientsOf(tx));
    }, TRANSACTION_LIMITS);
  // Writers queue here rather than on the lock, where they would use up the readers' connections.
  const inTurn = pLimit(1);
  return {
    reader: clientsOf(reader),
    write: (work) => inTurn(() => transaction(TAKE_WRITE_LOCK, work)),
    snapshot: (work) => transaction(READ_SNAPSHOT, work),
    close: () => inTurn(() => client.$disconnect()),
  };
}

/** On Postgres, the fast path is Prisma's raw queries. */
function clientsOf(client: object): Clients {
  // SQLite's generated client lends its type to both.
  const prisma = client as Prisma.TransactionClient;
  const fast: FastPath = {
    async query<Result>(...query: Query) {
      const rows = await prisma.$queryRaw<Record<string, unknown>[]>(sqlOf(...query));
      for (const row of rows)
        for (const name in row) if (typeof row[name] === 'bigint') row[name] = Number(row[name]);
      return rows as Result[];
    },
    execute: async (...query) => void (await prisma.$executeRaw(sqlOf(...query))),
    async insert(table, rows, onConflict) {
      const [name, columns] = [raw(`"${table}"`), raw(quoted(Object.keys(rows[0] ?? {})))];
      for (const batch of chunks(rows, ROWS_PER_INSERT)) {
        await prisma.$executeRaw`INSERT INTO ${name} (${columns}) SELECT ${columns}
          FROM json_populate_recordset(NULL::${name}, ${JSON.stringify(batch)}::json) ${raw(onConflict)}`;
      }
    },
  };
  return { prisma, fast };
}

async function migrate(config: pg.ClientConfig, { schema, label }: PostgresAddress): Promise<void> {
  let client: pg.Client | undefined;
  try {
    // This reads the certificate files that the URL names, so it can fail too.
    client = new pg.Client(config);
    // A lost connection also fails the query under way, which reports it.
    client.on('error', () => undefined);
    await client.connect();
    if (pendingMigrations(MIGRATIONS.postgresql, await appliedNames(client)).length === 0) return;
    await client.query(`BEGIN; ${TAKE_WRITE_LOCK}`);
    if (schema !== null && schema !== 'public') await client.query(`CREATE SCHEMA IF NOT EXISTS "${schema}"`);
    await refuseForeignTables(client, label);
    await client.query(CREATE_MIGRATIONS_TABLE);
    for (const { name, sql } of pendingMigrations(MIGRATIONS.postgresql, await appliedNames(client))) {
      await client.query(sql);
      await client.query(`INSERT INTO ${MIGRATIONS_TABLE} (name) VALUES ($1)`, [name]);
    }
    await client.query('COMMIT');
  } catch (error) {
    if (error instanceof LedgerlineError) throw error;
    const cause = messageOf(error) || codeOf(error);
    throw unavailable(
      `Cannot use the Postgres database at ${label}: ${cause}. Check DATABASE_URL and that the server is running.`,
    );
  } finally {
    await client?.end();
  }
}

/** An extension's tables do not count: some hosts put them in every new database. */
async function refuseForeignTables(client: pg.Client, label: string): Promise<void> {
  const { rows } = await client.query<{ relname: string }>(`
    SELECT relname FROM pg_class
    WHERE relkind = 'r' AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
      AND oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')`);
  if (rows.length === 0 || rows.some((row) => row.relname === MIGRATIONS_TABLE)) return;
  throw conflict(
    `${label} holds another program's tables. Point DATABASE_URL at an empty database, or add ?schema=ledgerline to it.`,
  );
}

async function appliedNames(client: pg.Client): Promise<string[]> {
  const exists = await client.query('SELECT 1 WHERE to_regclass($1) IS NOT NULL', [MIGRATIONS_TABLE]);
  if (exists.rowCount === 0) return [];
  const { rows } = await client.query<{ name: string }>(`SELECT name FROM ${MIGRATIONS_TABLE}`);
  return rows.map((row) => row.name);
}
