import type { AllowedSources, TrackStatus } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { listOf } from '../database/sql';

/** The status of each track among `ids` that exists and is allowed. It costs much less than loading them. */
export async function trackStatuses(
  db: Database,
  ids: readonly string[],
  allowed: AllowedSources = null,
): Promise<Map<string, TrackStatus>> {
  if (ids.length === 0) return new Map();
  const rows = await db.prisma.$queryRaw<{ id: string; status: TrackStatus }[]>`
    SELECT id, status FROM tracks WHERE id IN ${listOf(db, ids)} AND ${trackAccessSql(allowed)}`;
  return new Map(rows.map((row) => [row.id, row.status]));
}
