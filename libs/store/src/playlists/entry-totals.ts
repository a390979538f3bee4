import type { AllowedSources, PlaylistEntry } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { listOf } from '../database/sql';

/** Of the entries whose tracks are present and allowed. A track that is listed twice counts twice. */
export async function sumEntries(
  db: Database,
  entries: readonly PlaylistEntry[],
  allowed: AllowedSources,
): Promise<{ trackCount: number; durationMs: number }> {
  const trackIds = entries.map((entry) => entry.trackId);
  // The cross join makes SQLite walk the entries rather than the tracks.
  const [row] = await db.prisma.$queryRaw<Record<'tracks' | 'duration_ms', number | bigint | null>[]>`
    WITH listed (track_id) AS ${listOf(db, trackIds)}
    SELECT COUNT(*) AS tracks, SUM(duration_ms) AS duration_ms
    FROM listed CROSS JOIN tracks WHERE tracks.id = listed.track_id AND status = 'present'
    AND ${trackAccessSql(allowed)}`;
  return { trackCount: Number(row?.tracks ?? 0), durationMs: Number(row?.duration_ms ?? 0) };
}
