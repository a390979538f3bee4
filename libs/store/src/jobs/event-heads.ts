import type { EventHead } from '@ledgerline/domain';
import type { Database } from '../database/database';

type TracedHead = EventHead & { request: string | null };

/** Leaves out the events' data, which the relay does not need and a large scan has much of. */
export function eventHeadsAfter(
  { prisma }: Database,
  position: number,
  limit: number,
): Promise<TracedHead[]> {
  return prisma.$queryRaw<TracedHead[]>`
    SELECT position, stream, type, actor, request FROM events WHERE position > ${position} ORDER BY position LIMIT ${limit}`;
}
