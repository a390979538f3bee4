import { setTimeout as sleep } from 'node:timers/promises';
import { LedgerlineError, messageOf } from '@ledgerline/domain';
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import Database from 'better-sqlite3';
import pLimit from 'p-limit';
import { MIGRATIONS } from '../generated/migrations';
import { PrismaClient } from '../generated/sqlite/client';
import type { SqliteAddress } from './address';
import { TRANSACTION_LIMITS } from './database';
import type { Client, Driver } from './database';
import { MIGRATIONS_TABLE } from './migrations';
import { migrateSqlite } from './sqlite-migrate';
import { SqliteStatements } from './sqlite-statements';

const LOCK_PATIENCE_MS = 120_000;
const EAGER_MS = 1000;
const READ_TIMEOUT_MS = 5000;

const WRITER_SETTINGS = [
  'synchronous = FULL',
  // SQLite's own wait for a lock would block the event loop, so the writer has none and `write` waits.
  'busy_timeout = 0',
  // A statement of many rows keeps a journal of its own, which need not go to a file.
  'temp_store = MEMORY',
  // A scan changes the same pages in commit after commit, and a later checkpoint copies each only once.
  'wal_autocheckpoint = 4000',
  // Little is kept between commits, but a large one need not write its pages twice.
  'cache_size = -4000',
  'cache_spill = 8000',
];

interface Writer {
  client: PrismaClient;
  database: Database.Database;
  statements: SqliteStatements;
}

export async function openSqlite({ file }: SqliteAddress): Promise<Driver> {
  await migrateSqlite(file, MIGRATIONS.sqlite);
  return new SqliteDriver(file);
}

/** Reads have a connection of their own, so they never wait on a write or see an uncommitted one. */
class SqliteDriver implements Driver {
  readonly reader: PrismaClient;
  private reads: Database.Database | undefined;
  private writer: Writer | undefined;
  private readonly inTurn = pLimit(1);

  constructor(private readonly file: string) {
    const statements = new SqliteStatements(() => (this.reads ??= openForReads(file)));
    this.reader = statements.standIn(this.connect(READ_TIMEOUT_MS));
  }

  write<T>(work: (client: Client) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      const writer = (this.writer ??= await this.connectWriter());
      const started = Date.now();
      for (let waited = 0; waited < LOCK_PATIENCE_MS; waited = Date.now() - started) {
        const outcome = await tryWriting(writer, work);
        if (outcome) return outcome.value;
        // A scan leaves the lock free only for moments, so the first tries come close together.
        await sleep((waited < EAGER_MS ? 1 : 16) * (1 + Math.random()));
      }
      throw new LedgerlineError(
        'unavailable',
        'Another process has kept the database locked for two minutes. Try again when it is done.',
      );
    });
  }

  async snapshot<T>(work: (client: Client) => Promise<T>): Promise<T> {
    const client = this.connect(READ_TIMEOUT_MS);
    try {
      return await client.$transaction(work, TRANSACTION_LIMITS);
    } finally {
      await client.$disconnect();
    }
  }

  async close(): Promise<void> {
    await this.inTurn(() => this.writer?.client.$disconnect());
    await this.reader.$disconnect();
    this.reads?.close();
  }

  private connect(timeout: number): PrismaClient {
    return new PrismaClient({ adapter: new PrismaBetterSqlite3({ url: this.file, timeout }) });
  }

  /** Prisma's models and the prepared statements share one connection, and so one transaction. */
  private async connectWriter(): Promise<Writer> {
    const factory = new PrismaBetterSqlite3({ url: this.file, timeout: READ_TIMEOUT_MS });
    const adapter = await factory.connect();
    factory.connect = () => Promise.resolve(adapter);
    const database = Reflect.get(adapter, 'client') as Database.Database;
    for (const setting of WRITER_SETTINGS) database.pragma(setting);
    const client = new PrismaClient({ adapter: factory });
    return { client, database, statements: new SqliteStatements(() => database) };
  }
}

function openForReads(file: string): Database.Database {
  const database = new Database(file, { timeout: READ_TIMEOUT_MS });
  // Every commit empties this cache and the system has its own, so a large one would only hold memory.
  database.pragma('cache_size = -2000');
  return database;
}

/** Gives null if another process has the lock. */
function tryWriting<T>(
  { client, database, statements }: Writer,
  work: (client: Client) => Promise<T>,
): Promise<{ value: T } | null> {
  return client.$transaction(async (transaction) => {
    let isOver = false;
    // What is left running after a failure must not write, alone or in the next transaction.
    const tx = statements.standIn(transaction, () => {
      if (isOver || !database.inTransaction) throw new Error('The transaction has ended.');
    });
    try {
      return (await takeLock(tx)) ? { value: await work(tx) } : null;
    } finally {
      isOver = true;
    }
  }, TRANSACTION_LIMITS);
}

/** Prisma begins transactions deferred; a write that changes nothing takes the lock before any read. */
async function takeLock(client: Client): Promise<boolean> {
  try {
    await client.$executeRawUnsafe(`DELETE FROM ${MIGRATIONS_TABLE} WHERE false`);
    return true;
  } catch (error) {
    if (/SQLITE_BUSY|database is locked|timed out/i.test(messageOf(error))) return false;
    throw error;
  }
}
