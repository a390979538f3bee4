import type { Database, Transaction } from '../database/database';
import { listOf } from '../database/sql';

/** For each key that has any, the time in milliseconds at which its failed sign-ins are all forgiven. */
export async function loadSignInDebts(db: Database, keys: readonly string[]): Promise<Map<string, number>> {
  const rows = await db.prisma.$queryRaw<{ key: string; paid_at: number }[]>`
    SELECT key, paid_at FROM sign_in_debts WHERE key IN ${listOf(db, keys)}`;
  return new Map(rows.map((row) => [row.key, Number(row.paid_at)]));
}

/** Also clears away the debts that are paid. */
export async function saveSignInDebt({ prisma }: Transaction, key: string, paidAt: number): Promise<void> {
  await prisma.signInDebt.upsert({ where: { key }, create: { key, paidAt }, update: { paidAt } });
  await prisma.signInDebt.deleteMany({ where: { paidAt: { lte: Date.now() } } });
}
