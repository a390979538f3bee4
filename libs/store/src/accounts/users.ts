import { fold } from '@ledgerline/domain';
import type { AllowedSources, Role, User } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { parseSourceIds, storedSourceIds } from './source-access';

export interface Rights {
  role: Role;
  /** An admin has every source, whatever this holds. */
  sourceIds: AllowedSources;
}

export interface Account extends User, Rights {
  createdAt: string;
}

/** Oldest first. */
export function listUsers({ prisma }: Database): Promise<User[]> {
  return prisma.$queryRaw<User[]>`
    SELECT id, name, role FROM users WHERE folded_name IS NOT NULL ORDER BY created_at, id`;
}

/** Oldest first. */
export async function listAccounts({ prisma }: Database): Promise<Account[]> {
  const rows = await prisma.$queryRaw<(User & { sourceIds: string | null; createdAt: string })[]>`
    SELECT id, name, role, source_ids AS "sourceIds", created_at AS "createdAt"
    FROM users WHERE folded_name IS NOT NULL ORDER BY created_at, id`;
  return rows.map((row) => ({ ...row, sourceIds: parseSourceIds(row.sourceIds) }));
}

/** By id, with the users who were removed. */
export async function namesOfAllUsers({ prisma }: Database): Promise<Map<string, string>> {
  const rows = await prisma.$queryRaw<{ id: string; name: string }[]>`SELECT id, name FROM users`;
  return new Map(rows.map(({ id, name }) => [id, name]));
}

export async function loadCredentials(
  { prisma }: Database,
  name: string,
): Promise<{ user: User; passwordHash: string } | null> {
  const [row] = await prisma.$queryRaw<(User & { hash: string })[]>`
    SELECT id, name, role, password_hash AS hash FROM users WHERE folded_name = ${fold(name)}`;
  return row ? { user: { id: row.id, name: row.name, role: row.role }, passwordHash: row.hash } : null;
}

export async function insertUser(
  { prisma }: Transaction,
  { id, name, role }: User,
  passwordHash: string,
  sourceIds: AllowedSources = null,
): Promise<void> {
  await prisma.user.create({
    data: {
      ...{ id, name, role, passwordHash },
      foldedName: fold(name),
      sourceIds: storedSourceIds(sourceIds),
      createdAt: new Date().toISOString(),
    },
  });
}

export async function updateRights(
  { prisma }: Transaction,
  id: string,
  { role, sourceIds }: Rights,
): Promise<void> {
  await prisma.user.updateMany({ where: { id }, data: { role, sourceIds: storedSourceIds(sourceIds) } });
}

export async function updatePasswordHash(
  { prisma }: Transaction,
  id: string,
  passwordHash: string,
): Promise<void> {
  await prisma.user.updateMany({ where: { id }, data: { passwordHash } });
}

/** Takes away every right and every way in, and keeps the name for the history. */
export async function retireUser({ prisma }: Transaction, userId: string): Promise<void> {
  await prisma.user.updateMany({
    where: { id: userId },
    data: { foldedName: null, passwordHash: '', role: 'listener', sourceIds: storedSourceIds([]) },
  });
  await prisma.token.deleteMany({ where: { userId } });
  await prisma.browserSession.deleteMany({ where: { userId } });
  await prisma.accountLink.deleteMany({ where: { userId } });
  await prisma.playQueue.deleteMany({ where: { userId } });
}
