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
