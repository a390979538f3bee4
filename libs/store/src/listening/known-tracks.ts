import type { TrackStatus } from '@ledgerline/domain';
import type { Session } from '../database/session';
import { listOf } from '../database/sql';

/** The status of each track that exists among `ids`. It costs much less than loading them. */
export async function trackStatuses(
  session: Session,
  ids: readonly string[],
): Promise<Map<string, TrackStatus>> {
  if (ids.length === 0) return new Map();
  const rows = await session.prisma.$queryRaw<{ id: string; status: TrackStatus }[]>`
    SELECT id, status FROM tracks WHERE id IN ${listOf(session, ids)}`;
  return new Map(rows.map((row) => [row.id, row.status]));
}
