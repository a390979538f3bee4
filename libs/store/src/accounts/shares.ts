import type { ShareKind, ShareSubject } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';

export interface ShareRecord extends ShareSubject {
  id: string;
  makerId: string;
  description: string | null;
  digest: string;
  sealed: string;
  createdAt: string;
  expiresAt: string;
  lastVisitedAt: string | null;
  visitCount: number;
}

type ShareFilter = Partial<Pick<ShareRecord, 'id' | 'makerId' | 'digest'>>;

export async function insertShare({ prisma }: Transaction, { ids, ...share }: ShareRecord): Promise<void> {
  await prisma.share.create({ data: { ...share, subjectIds: JSON.stringify(ids) } });
}

/** The newest first, expired ones too. */
export async function loadShares({ prisma }: Database, filter: ShareFilter): Promise<ShareRecord[]> {
  const rows = await prisma.share.findMany({
    where: filter,
    orderBy: [{ createdAt: 'desc' }, { id: 'asc' }],
  });
  return rows.map(({ subjectIds, kind, ...row }) => ({
    ...row,
    kind: kind as ShareKind,
    ids: JSON.parse(subjectIds) as string[],
  }));
}

export async function updateShare(
  { prisma }: Transaction,
  id: string,
  changes: Partial<Pick<ShareRecord, 'description' | 'expiresAt'>>,
): Promise<void> {
  await prisma.share.updateMany({ where: { id }, data: changes });
}

export async function countShareVisit({ prisma }: Transaction, id: string, at: string): Promise<void> {
  await prisma.share.updateMany({ where: { id }, data: { lastVisitedAt: at, visitCount: { increment: 1 } } });
}

/** Gives how many there were. */
export async function deleteShares({ prisma }: Transaction, filter: ShareFilter): Promise<number> {
  return (await prisma.share.deleteMany({ where: filter })).count;
}
