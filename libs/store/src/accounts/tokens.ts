import { fold, type Role, type User } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { sql } from '../database/sql';

export const TOKEN_KINDS = ['bearer', 'subsonic'] as const;
export type TokenKind = (typeof TOKEN_KINDS)[number];

export interface TokenRecord {
  id: string;
  userId: string;
  /** The user's name. */
  user: string;
  kind: TokenKind;
  label: string | null;
  createdAt: string;
  /** Kept for app passwords only, to within an hour. */
  lastUsedAt: string | null;
}

export interface AppPasswordRecord {
  id: string;
  userId: string;
  name: string;
  role: Role;
  digest: string;
  sealed: string;
  lastUsedAt: string | null;
  lastAddress: string | null;
}

export async function insertToken(
  { prisma }: Transaction,
  { id, userId, kind, label, createdAt }: TokenRecord,
  digest: string,
  sealed: string | null,
): Promise<void> {
  await prisma.token.create({ data: { id, userId, kind, label, createdAt, digest, sealed } });
}

/** Oldest first: everyone's, or one user's. */
export function listTokens({ fast }: Database, userId?: string): Promise<TokenRecord[]> {
  return fast.query<TokenRecord>`
    SELECT tokens.id, user_id AS "userId", users.name AS "user", kind, label,
           tokens.created_at AS "createdAt", last_used_at AS "lastUsedAt"
    FROM tokens JOIN users ON users.id = user_id
    WHERE ${userId === undefined ? sql`true` : sql`user_id = ${userId}`} ORDER BY tokens.created_at, tokens.id`;
}

export async function userWithTokenDigest({ fast }: Database, digest: string): Promise<User | null> {
  const [user] = await fast.query<User>`
    SELECT users.id, name, role FROM tokens JOIN users ON users.id = user_id
    WHERE digest = ${digest} AND kind = 'bearer'`;
  return user ?? null;
}

/** Those of the user with a name, or the one with a digest. */
export function loadAppPasswords(
  { fast }: Database,
  key: { name: string } | { digest: string },
): Promise<AppPasswordRecord[]> {
  return fast.query<AppPasswordRecord>`
    SELECT tokens.id, user_id AS "userId", name, role, digest, sealed,
           last_used_at AS "lastUsedAt", last_address AS "lastAddress"
    FROM tokens JOIN users ON users.id = user_id
    WHERE kind = 'subsonic' AND ${'name' in key ? sql`folded_name = ${fold(key.name)}` : sql`digest = ${key.digest}`}`;
}

export async function noteTokenUse({ prisma }: Transaction, id: string, lastAddress: string): Promise<void> {
  await prisma.token.updateMany({
    where: { id },
    data: { lastAddress, lastUsedAt: new Date().toISOString() },
  });
}

export async function deleteToken({ prisma }: Transaction, id: string): Promise<void> {
  await prisma.token.deleteMany({ where: { id } });
}

export interface WebhookSecretRecord {
  id: string;
  name: string;
  digest: string;
  sealed: string;
  createdAt: string;
}

export async function insertWebhookSecret(
  { prisma }: Transaction,
  secret: WebhookSecretRecord,
): Promise<void> {
  await prisma.webhookSecret.create({ data: { ...secret, foldedName: fold(secret.name) } });
}

/** Oldest first. */
export function loadWebhookSecrets({ prisma }: Database): Promise<WebhookSecretRecord[]> {
  return prisma.webhookSecret.findMany({
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
    omit: { foldedName: true },
  });
}

export async function deleteWebhookSecret({ prisma }: Transaction, id: string): Promise<void> {
  await prisma.webhookSecret.deleteMany({ where: { id } });
}
