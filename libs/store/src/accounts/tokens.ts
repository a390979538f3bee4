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
  /** To within an hour. */
  lastUsedAt: string | null;
  /** Null for one of an older format. */
  makerId: string | null;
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
  disabledAt: string | null;
}

export async function insertToken(
  { prisma }: Transaction,
  { id, userId, kind, label, createdAt, makerId }: TokenRecord,
  digest: string,
  sealed: string | null,
): Promise<void> {
  await prisma.token.create({ data: { id, userId, kind, label, createdAt, makerId, digest, sealed } });
}

/** Oldest first: everyone's, or one user's. */
export function listTokens({ fast }: Database, userId?: string): Promise<TokenRecord[]> {
  return fast.query<TokenRecord>`
    SELECT tokens.id, user_id AS "userId", users.name AS "user", kind, label,
           tokens.created_at AS "createdAt", last_used_at AS "lastUsedAt", maker_id AS "makerId"
    FROM tokens JOIN users ON users.id = user_id
    WHERE ${userId === undefined ? sql`true` : sql`user_id = ${userId}`} ORDER BY tokens.created_at, tokens.id`;
}

export interface BearerRecord extends User {
  tokenId: string;
  lastUsedAt: string | null;
}

/** Null also while its user is disabled. */
export async function bearerWithDigest({ fast }: Database, digest: string): Promise<BearerRecord | null> {
  const [bearer] = await fast.query<BearerRecord>`
    SELECT users.id, name, role, tokens.id AS "tokenId", last_used_at AS "lastUsedAt"
    FROM tokens JOIN users ON users.id = user_id
    WHERE digest = ${digest} AND kind = 'bearer' AND disabled_at IS NULL`;
  return bearer ?? null;
}

/** Those of the user with a name, or the one with a digest. */
export function loadAppPasswords(
  { fast }: Database,
  key: { name: string } | { digest: string },
): Promise<AppPasswordRecord[]> {
  return fast.query<AppPasswordRecord>`
    SELECT tokens.id, user_id AS "userId", name, role, digest, sealed,
           last_used_at AS "lastUsedAt", last_address AS "lastAddress", disabled_at AS "disabledAt"
    FROM tokens JOIN users ON users.id = user_id
    WHERE kind = 'subsonic' AND ${'name' in key ? sql`folded_name = ${fold(key.name)}` : sql`digest = ${key.digest}`}`;
}

export function noteTokenUse(
  { fast }: Transaction,
  id: string,
  address: string | null = null,
): Promise<void> {
  return fast.execute`
    UPDATE tokens SET last_address = ${address}, last_used_at = ${new Date().toISOString()} WHERE id = ${id}`;
}

export async function deleteTokens(
  { prisma }: Transaction,
  where: { id: string } | { userId: string },
): Promise<void> {
  await prisma.token.deleteMany({ where });
}

export interface WebhookSecretRecord {
  id: string;
  name: string;
  digest: string;
  sealed: string;
  createdAt: string;
  /** Null for one of an older format. */
  makerId: string | null;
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
