import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, unavailable } from '@ledgerline/domain';
import pLimit from 'p-limit';
import { MIGRATIONS } from '../generated/migrations';
import type { PrismaClient } from '../generated/sqlite/client';
import type { SqliteAddress } from './address';
import { TRANSACTION_LIMITS, type Clients, type Driver } from './database';
import { SqliteConnection } from './sqlite-connection';
import { migrateSqlite } from './sqlite-migrate';

const LOCK_PATIENCE_MS = 120_000;
const EAGER_MS = 1000;

/** Every commit empties a reader's cache and the system has its own, so a large one would only hold memory. */
const READER_SETTINGS = ['cache_size = -2000'];

const WRITER_SETTINGS = [
  'synchronous = FULL',
  // SQLite's own wait for a lock would block the event loop, so the writer has none and `whenFree` waits.
  'busy_timeout = 0',
  // A statement of many rows keeps a journal of its own, which need not go to a file.
  'temp_store = MEMORY',
  // A scan changes the same pages in commit after commit, and a later checkpoint copies each only once.
  'wal_autocheckpoint = 4000',
  // A small cache between commits, which may grow so that a large commit does not write its pages twice.
  'cache_size = -4000',
  'cache_spill = 8000',
];

interface Writer {
  connection: SqliteConnection;
  client: PrismaClient;
}

/** Reads have a connection of their own, so they never wait on a write or see an uncommitted one. */
export async function openSqlite({ file }: SqliteAddress): Promise<Driver> {
  await migrateSqlite(file, MIGRATIONS.sqlite);
  const reader = new SqliteConnection(file, READER_SETTINGS);
  const inTurn = pLimit(1);
  let writer: Writer | undefined;
  return {
    reader: { prisma: reader.typedClient(), fast: reader.fastPath() },
    write: (work) => inTurn(() => writeWith((writer ??= openWriter(file)), work)),
    async snapshot(work) {
      const connection = new SqliteConnection(file, READER_SETTINGS);
      try {
        connection.database.exec('BEGIN');
        return await work({ prisma: connection.typedClient(), fast: connection.fastPath() });
      } finally {
        connection.database.close();
      }
    },
    compact: () => inTurn(() => compact(file)),
    close: () =>
      inTurn(() => {
        writer?.connection.database.close();
        reader.database.close();
      }),
  };
}

function openWriter(file: string): Writer {
  const connection = new SqliteConnection(file, WRITER_SETTINGS);
  return {
    connection,
    client: connection.typedClient(() => assertOngoing(connection.database.inTransaction)),
  };
}

/** Work that is left running after a failure must not write, alone or in the next transaction. */
function assertOngoing(isOngoing: boolean): void {
  if (!isOngoing) throw new Error('The transaction has ended.');
}

function writeWith<T>({ connection, client }: Writer, work: (clients: Clients) => Promise<T>): Promise<T> {
  const { database } = connection;
  let isOver = false;
  const fast = connection.fastPath(() => assertOngoing(!isOver && database.inTransaction));
  return client.$transaction(async (prisma) => {
    await whenFree(() => database.exec('BEGIN IMMEDIATE'));
    try {
      const result = await work({ prisma, fast });
      database.exec('COMMIT');
      return result;
    } finally {
      isOver = true;
      if (database.inTransaction) database.exec('ROLLBACK');
    }
  }, TRANSACTION_LIMITS);
}

/** It has a connection of its own, as the writer's would build the new database in memory. */
async function compact(file: string): Promise<void> {
  const { database } = new SqliteConnection(file, ['synchronous = FULL', 'busy_timeout = 0']);
  try {
    await whenFree(() => database.exec('VACUUM'));
    // The word index refers to rowids, which VACUUM is free to change.
    await whenFree(() => database.exec("INSERT INTO track_words (track_words) VALUES ('rebuild')"));
    // The write-ahead log holds old pages until no reader needs them.
    await whenFree(() => database.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0);
  } finally {
    database.close();
  }
}

/** Tries until `attempt` neither finds the database busy nor gives false. */
async function whenFree(attempt: () => unknown): Promise<void> {
  const started = Date.now();
  for (let waited = 0; waited < LOCK_PATIENCE_MS; waited = Date.now() - started) {
    try {
      if (attempt() !== false) return;
    } catch (error) {
      if (!codeOf(error)?.startsWith('SQLITE_BUSY')) throw error;
    }
    // A scan leaves the lock free only for moments, so the first tries come close together.
    await sleep((waited < EAGER_MS ? 1 : 16) * (1 + Math.random()));
  }
  throw unavailable(
    'Another process has kept the database locked for two minutes. Try again when it is done.',
  );
}
