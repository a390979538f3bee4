import type { Database, Transaction } from '../database/database';

/** The JSON value that `writeValue` stored under the key, or null. The key's owner knows its type. */
export async function readValue<T>({ prisma }: Database, key: string): Promise<T | null> {
  const [row] = await prisma.$queryRaw<{ value: string }[]>`SELECT value FROM key_values WHERE key = ${key}`;
  return row ? (JSON.parse(row.value) as T) : null;
}

/** Null removes the key. */
export async function writeValue({ prisma }: Transaction, key: string, value: unknown): Promise<void> {
  if (value === null) await prisma.$executeRaw`DELETE FROM key_values WHERE key = ${key}`;
  else {
    await prisma.$executeRaw`INSERT INTO key_values (key, value) VALUES (${key}, ${JSON.stringify(value)})
      ON CONFLICT (key) DO UPDATE SET value = excluded.value`;
  }
}
