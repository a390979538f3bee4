import type { Database, Transaction } from '../database/database';

export interface PlayQueueRow {
  state: string;
  positionMs: number;
  revision: string;
  changedAt: string;
  changedBy: string;
}

export function loadPlayQueue({ prisma }: Database, userId: string): Promise<PlayQueueRow | null> {
  return prisma.playQueue.findUnique({ where: { userId }, omit: { userId: true } });
}

export async function putPlayQueue(
  { prisma }: Transaction,
  userId: string,
  row: PlayQueueRow,
): Promise<void> {
  await prisma.playQueue.upsert({
    where: { userId },
    create: { userId, ...row },
    update: row,
    select: { userId: true },
  });
}

/** False if the queue is no longer at that revision. */
export async function putPlayQueuePosition(
  { prisma }: Transaction,
  userId: string,
  { revision, ...data }: Pick<PlayQueueRow, 'revision' | 'positionMs' | 'changedAt'>,
): Promise<boolean> {
  return (await prisma.playQueue.updateMany({ where: { userId, revision }, data })).count > 0;
}
