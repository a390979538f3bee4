import type { EventHead } from '@ledgerline/domain';
import type { Session } from '../database/session';

/** Leaves out the events' data, which the relay does not need and a large scan has much of. */
export function eventHeadsAfter({ prisma }: Session, position: number, limit: number): Promise<EventHead[]> {
  return prisma.$queryRaw<EventHead[]>`
    SELECT position, stream, type, actor FROM events WHERE position > ${position} ORDER BY position LIMIT ${limit}`;
}
