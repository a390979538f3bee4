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
  return prisma.$queryRaw<BrowserSession[]>`
    SELECT id, user_agent AS "userAgent", address, created_at AS "createdAt", last_used_at AS "lastUsedAt"
    FROM browser_sessions WHERE user_id = ${userId} ORDER BY last_used_at DESC, id`;
}

export async function browserSessionWithDigest(
  { prisma }: Database,
  digest: string,
): Promise<{ sessionId: string; lastUsedAt: string; user: User } | null> {
  const [row] = await prisma.$queryRaw<(User & { sessionId: string; lastUsedAt: string })[]>`
    SELECT browser_sessions.id AS "sessionId", last_used_at AS "lastUsedAt", users.id, name, role
    FROM browser_sessions JOIN users ON users.id = user_id WHERE digest = ${digest}`;
  if (!row) return null;
  const { sessionId, lastUsedAt, ...user } = row;
  return { sessionId, lastUsedAt, user };
}

export async function noteBrowserSessionUse({ prisma }: Transaction, id: string): Promise<void> {
  await prisma.browserSession.updateMany({ where: { id }, data: { lastUsedAt: new Date().toISOString() } });
}

export async function deleteBrowserSessions(tx: Transaction, ids: readonly string[]): Promise<void> {
  await tx.prisma.$executeRaw`DELETE FROM browser_sessions WHERE id IN ${listOf(tx, ids)}`;
}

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
