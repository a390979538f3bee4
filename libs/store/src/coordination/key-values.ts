import type { Database, Transaction } from '../database/database';

/** The JSON value that `writeValue` stored under the key, or null. The key's owner knows its type. */
export async function readValue<T>({ fast }: Database, key: string): Promise<T | null> {
  const [row] = await fast.query<{ value: string }>`SELECT value FROM key_values WHERE key = ${key}`;
  return row ? (JSON.parse(row.value) as T) : null;
}

/** Null removes the key. */
export async function writeValue({ prisma }: Transaction, key: string, value: unknown): Promise<void> {
  const row = { key, value: JSON.stringify(value) };
  if (value === null) await prisma.keyValue.deleteMany({ where: { key } });
  else await prisma.keyValue.upsert({ where: { key }, create: row, update: row, select: { key: true } });
}
