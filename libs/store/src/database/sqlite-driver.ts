import { setTimeout as sleep } from 'node:timers/promises';
import { LedgerlineError, messageOf } from '@ledgerline/domain';
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import pLimit from 'p-limit';
import { MIGRATIONS } from '../generated/migrations';
import { PrismaClient } from '../generated/sqlite/client';
import type { SqliteAddress } from './address';
import { TRANSACTION_LIMITS } from './driver';
import type { Client, Driver } from './driver';
import { MIGRATIONS_TABLE } from './migrations';
import { migrateSqlite } from './sqlite-migrate';
import { SqliteReads } from './sqlite-reads';

const LOCK_PATIENCE_MS = 120_000;
const READ_TIMEOUT_MS = 5000;

export async function openSqlite({ file }: SqliteAddress): Promise<Driver> {
  await migrateSqlite(file, MIGRATIONS.sqlite);
  return new SqliteDriver(file);
}

/** Reads have a connection of their own, so they never wait on a write or see an uncommitted one. */
class SqliteDriver implements Driver {
  readonly reader: PrismaClient;
  private readonly reads: SqliteReads;
  private writer: PrismaClient | undefined;
  private readonly inTurn = pLimit(1);

  constructor(private readonly file: string) {
    const { queryRaw } = (this.reads = new SqliteReads(file, READ_TIMEOUT_MS));
    this.reader = new Proxy(this.connect(READ_TIMEOUT_MS), {
      get: (client, key): unknown => (key === '$queryRaw' ? queryRaw : Reflect.get(client, key)),
    });
  }

  write<T>(work: (client: Client) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      const writer = (this.writer ??= await this.connectWriter());
      const deadline = Date.now() + LOCK_PATIENCE_MS;
      for (let pause = 1; Date.now() < deadline; pause = Math.min(pause * 2, 16)) {
        const outcome = await writer.$transaction(
          async (client) => ((await takeLock(client)) ? { value: await work(client) } : null),
          TRANSACTION_LIMITS,
        );
        if (outcome) return outcome.value;
        await sleep(pause * (1 + Math.random()));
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
    await this.inTurn(() => this.writer?.$disconnect());
    await this.reader.$disconnect();
    this.reads.close();
  }

  private connect(timeout: number): PrismaClient {
    return new PrismaClient({ adapter: new PrismaBetterSqlite3({ url: this.file, timeout }) });
  }

  /** SQLite's own wait for a lock would block the event loop, so the writer has none and `write` waits. */
  private async connectWriter(): Promise<PrismaClient> {
    const writer = this.connect(READ_TIMEOUT_MS);
    await writer.$queryRawUnsafe('PRAGMA synchronous = FULL');
    await writer.$queryRawUnsafe('PRAGMA busy_timeout = 0');
    return writer;
  }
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
