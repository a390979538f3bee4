import { realpath, rm } from 'node:fs/promises';
import { conflict, newId } from '@ledgerline/domain';
import { isAbandoned, withLease } from '../coordination/lease';
import { parseDatabaseUrl } from '../database/address';
import type { Database, Transaction } from '../database/database';
import { MIGRATIONS_TABLE, ownTables } from '../database/migrations';
import { raw } from '../database/sql';
import type { Store } from '../database/store';

const HOST_LEASE = 'host:';

/** Shows every other process, for as long as `work` runs, that a server or a worker uses the database. */
export async function whileHosting<T>(store: Store, work: () => Promise<T>): Promise<T> {
  const leases = await store.prisma.lease.findMany({ where: { name: { startsWith: HOST_LEASE } } });
  for (const { name, expiresAt } of leases.filter(isAbandoned)) {
    await store.write((tx) => tx.prisma.lease.deleteMany({ where: { name, expiresAt } }));
  }
  return withLease(store, HOST_LEASE + newId(), {}, work);
}

export async function isHosted({ prisma }: Database): Promise<boolean> {
  const leases = await prisma.lease.findMany({ where: { name: { startsWith: HOST_LEASE } } });
  return !leases.every(isAbandoned);
}

export async function assertDatabaseIdle({ prisma }: Database): Promise<void> {
  const held = (await prisma.lease.findMany()).find((lease) => !isAbandoned(lease));
  if (!held) return;
  throw conflict(
    `The library is in use by a server, a worker or another command (process ${held.pid}). Stop that first.`,
  );
}

/** The file, or the host and name, with no password. */
export function describeDatabase(databaseUrl: string): string {
  const address = parseDatabaseUrl(databaseUrl);
  if (address.dialect === 'sqlite') return address.file;
  return `the Postgres database ${address.label}${address.schema === null ? '' : `, schema ${address.schema}`}`;
}

/** Closes the store, and deletes SQLite's files or drops our own tables from Postgres. */
export async function destroyDatabase(store: Store, databaseUrl: string): Promise<void> {
  const address = parseDatabaseUrl(databaseUrl);
  await store.write(async (tx) => {
    await assertDatabaseIdle(tx);
    if (address.dialect === 'postgresql') await dropTables(tx);
  });
  await store.close();
  if (address.dialect !== 'sqlite') return;
  const file = await realpath(address.file);
  for (const suffix of ['', '-wal', '-shm']) await rm(file + suffix, { force: true });
}

async function dropTables({ fast }: Transaction): Promise<void> {
  const tables = [MIGRATIONS_TABLE, ...(await ownTables())].map((table) => `"${table}"`);
  await fast.execute(raw(`DROP TABLE IF EXISTS ${tables.join(', ')}`));
}
