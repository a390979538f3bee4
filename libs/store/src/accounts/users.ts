import { fold } from '@ledgerline/domain';
import type { User } from '@ledgerline/domain';
import type { Session, Transaction } from '../database/session';

/** Oldest first. */
export function listUsers({ prisma }: Session): Promise<User[]> {
  return prisma.$queryRaw<User[]>`SELECT id, name, role FROM users ORDER BY created_at, id`;
}

export async function insertUser({ prisma }: Transaction, user: User, passwordHash: string): Promise<void> {
  await prisma.user.create({
    data: { ...user, foldedName: fold(user.name), passwordHash, createdAt: new Date().toISOString() },
  });
}
