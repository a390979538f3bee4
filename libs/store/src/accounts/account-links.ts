import type { Role } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { parseSourceIds, storedSourceIds } from './source-access';
import type { Rights } from './users';

export const LINK_KINDS = ['setup', 'invite', 'reset'] as const;
export type LinkKind = (typeof LINK_KINDS)[number];

/** The rights are those of the user whom it creates. */
export interface AccountLink extends Rights {
  id: string;
  kind: LinkKind;
  /** Whose password it resets. */
  userId: string | null;
  label: string | null;
  /** Null for a setup link, and for one of an older format. */
  makerId: string | null;
  createdAt: string;
  expiresAt: string;
}

type LinkFilter = { id?: string; kind?: LinkKind; userId?: string; makerId?: string | null; digest?: string };

/** Also clears away the links that have run out. */
export async function insertAccountLink(
  { prisma }: Transaction,
  link: AccountLink,
  digest: string,
): Promise<void> {
  await prisma.accountLink.deleteMany({ where: { expiresAt: { lte: link.createdAt } } });
  await prisma.accountLink.create({ data: { ...link, sourceIds: storedSourceIds(link.sourceIds), digest } });
}

/** Those that still work, oldest first. */
export async function loadAccountLinks({ prisma }: Database, filter: LinkFilter): Promise<AccountLink[]> {
  const rows = await prisma.accountLink.findMany({
    where: { ...filter, expiresAt: { gt: new Date().toISOString() } },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
    omit: { digest: true },
  });
  return rows.map((row) => ({
    ...row,
    kind: row.kind as LinkKind,
    role: row.role as Role,
    sourceIds: parseSourceIds(row.sourceIds),
  }));
}

/** Gives how many there were. */
export async function deleteAccountLinks({ prisma }: Transaction, filter: LinkFilter): Promise<number> {
  return (await prisma.accountLink.deleteMany({ where: filter })).count;
}
