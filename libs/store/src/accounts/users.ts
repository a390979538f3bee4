import { fold, type AllowedSources, type Role, type User } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { raw } from '../database/sql';
import { parseSourceIds, storedSourceIds } from './source-access';

export interface Rights {
  role: Role;
  /** An admin has every source, whatever this holds. */
  sourceIds: AllowedSources;
}

export interface Account extends User, Rights {
  createdAt: string;
  /** Every way in is shut, and nothing is lost. */
  disabled: boolean;
}

/** Oldest first. */
export function listUsers({ fast }: Database): Promise<User[]> {
  return fast.query<User>`
    SELECT id, name, role FROM users WHERE folded_name IS NOT NULL ORDER BY created_at, id`;
}

/** Oldest first: the members, or those who were removed. */
export async function listAccounts(
  { fast }: Database,
  which: 'members' | 'removed' = 'members',
): Promise<Account[]> {
  const rows = await fast.query<
    User & { sourceIds: string | null; createdAt: string; disabledAt: string | null }
  >`
    SELECT id, name, role, source_ids AS "sourceIds", created_at AS "createdAt", disabled_at AS "disabledAt"
    FROM users WHERE folded_name ${raw(which === 'members' ? 'IS NOT NULL' : 'IS NULL')} ORDER BY created_at, id`;
  return rows.map(({ disabledAt, ...row }) => ({
    ...row,
    sourceIds: parseSourceIds(row.sourceIds),
    disabled: disabledAt !== null,
  }));
}

/** By id, with the users who were removed. */
export async function namesOfAllUsers({ prisma }: Database): Promise<Map<string, string>> {
  const rows = await prisma.user.findMany({ select: { id: true, name: true } });
  return new Map(rows.map(({ id, name }) => [id, name]));
}

export async function loadCredentials(
  { prisma }: Database,
  name: string,
): Promise<{ user: User; passwordHash: string; disabled: boolean } | null> {
  const row = await prisma.user.findUnique({ where: { foldedName: fold(name) } });
  return (
    row && {
      user: { id: row.id, name: row.name, role: row.role as Role },
      passwordHash: row.passwordHash,
      disabled: row.disabledAt !== null,
    }
  );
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

export async function updateDisabled({ prisma }: Transaction, id: string, disabled: boolean): Promise<void> {
  await prisma.user.updateMany({
    where: { id },
    data: { disabledAt: disabled ? new Date().toISOString() : null },
  });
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
  await prisma.resumePosition.deleteMany({ where: { userId } });
  await prisma.scrobbler.deleteMany({ where: { userId } });
  await prisma.share.deleteMany({ where: { makerId: userId } });
}
