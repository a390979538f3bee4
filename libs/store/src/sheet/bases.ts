import type { RowBase } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { listOf, upsertRows } from '../database/sql';

export async function loadBases(db: Database, keys: readonly string[]): Promise<Map<string, RowBase>> {
  const rows = await db.prisma.$queryRaw<{ key: string; state: string }[]>`
    SELECT key, state FROM sheet_bases WHERE key IN ${listOf(db, keys)}`;
  return new Map(rows.map((row) => [row.key, JSON.parse(row.state) as RowBase]));
}

export function saveBases(tx: Transaction, bases: Iterable<readonly [string, RowBase]>): Promise<void> {
  const rows = [...bases].map(([key, base]) => ({ key, state: JSON.stringify(base) }));
  return upsertRows(tx, 'sheet_bases', ['key'], rows);
}

export async function forgetBases({ prisma }: Transaction): Promise<void> {
  await prisma.$executeRaw`DELETE FROM sheet_bases`;
}
