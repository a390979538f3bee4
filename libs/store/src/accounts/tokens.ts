import type { User } from '@ledgerline/domain';
import type { Session, Transaction } from '../database/session';

export interface TokenRecord {
  id: string;
  userId: string;
  /** The user's name. */
  user: string;
  label: string | null;
  createdAt: string;
}

export async function insertToken(
  { prisma }: Transaction,
  { id, userId, label, createdAt }: TokenRecord,
  digest: string,
): Promise<void> {
  await prisma.token.create({ data: { id, userId, label, createdAt, digest } });
}

/** Oldest first. */
export function listTokens({ prisma }: Session): Promise<TokenRecord[]> {
  return prisma.$queryRaw<TokenRecord[]>`
    SELECT tokens.id, user_id AS "userId", users.name AS "user", label, tokens.created_at AS "createdAt"
    FROM tokens JOIN users ON users.id = user_id ORDER BY tokens.created_at, tokens.id`;
}

export async function userWithTokenDigest({ prisma }: Session, digest: string): Promise<User | null> {
  const [user] = await prisma.$queryRaw<User[]>`
    SELECT users.id, name, role FROM tokens JOIN users ON users.id = user_id WHERE digest = ${digest}`;
  return user ?? null;
}

export async function deleteToken({ prisma }: Transaction, id: string): Promise<void> {
  await prisma.token.deleteMany({ where: { id } });
}
