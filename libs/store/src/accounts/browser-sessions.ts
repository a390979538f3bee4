import type { User } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { listOf } from '../database/sql';

export interface BrowserSession {
  id: string;
  userAgent: string | null;
  /** Where it signed in from. */
  address: string;
  createdAt: string;
  lastUsedAt: string;
}

export async function insertBrowserSession(
  { prisma }: Transaction,
  userId: string,
  browser: BrowserSession,
  digest: string,
): Promise<void> {
  await prisma.browserSession.create({ data: { ...browser, userId, digest } });
}

/** The most recently used first. */
export function loadBrowserSessions({ prisma }: Database, userId: string): Promise<BrowserSession[]> {
  return prisma.browserSession.findMany({
    where: { userId },
    orderBy: [{ lastUsedAt: 'desc' }, { id: 'asc' }],
    omit: { userId: true, digest: true },
  });
}

export async function browserSessionWithDigest(
  { fast }: Database,
  digest: string,
): Promise<{ sessionId: string; lastUsedAt: string; user: User } | null> {
  const [row] = await fast.query<User & { sessionId: string; lastUsedAt: string }>`
    SELECT browser_sessions.id AS "sessionId", last_used_at AS "lastUsedAt", users.id, name, role
    FROM browser_sessions JOIN users ON users.id = user_id WHERE digest = ${digest} AND disabled_at IS NULL`;
  if (!row) return null;
  const { sessionId, lastUsedAt, ...user } = row;
  return { sessionId, lastUsedAt, user };
}

export async function noteBrowserSessionUse({ prisma }: Transaction, id: string): Promise<void> {
  await prisma.browserSession.updateMany({ where: { id }, data: { lastUsedAt: new Date().toISOString() } });
}

export async function deleteBrowserSessions(tx: Transaction, ids: readonly string[]): Promise<void> {
  await tx.prisma.browserSession.deleteMany({ where: { id: { in: [...ids] } } });
}

/** For each key that has any, the time in milliseconds at which its failed sign-ins are all forgiven. */
export async function loadSignInDebts(db: Database, keys: readonly string[]): Promise<Map<string, number>> {
  const rows = await db.fast.query<{ key: string; paid_at: number }>`
    SELECT key, paid_at FROM sign_in_debts WHERE key IN ${listOf(db, keys)}`;
  return new Map(rows.map((row) => [row.key, row.paid_at]));
}

/** Also clears away the debts that are paid. */
export async function saveSignInDebt({ prisma }: Transaction, key: string, paidAt: number): Promise<void> {
  await prisma.signInDebt.upsert({ where: { key }, create: { key, paidAt }, update: { paidAt } });
  await prisma.signInDebt.deleteMany({ where: { paidAt: { lte: Date.now() } } });
}
