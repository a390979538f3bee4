import { fold, OWNER_ID, sortKey, type HourCount } from '@ledgerline/domain';
import { allowedSourceIds, trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { KEYWORD_SEPARATOR } from './columns';

export interface TrackCounts {
  present: number;
  missing: number;
}

export async function countTracksBySource({ prisma }: Database): Promise<Map<string, TrackCounts>> {
  const counts = new Map<string, TrackCounts>();
  const groups = await prisma.track.groupBy({
    by: ['sourceId', 'status'],
    where: { status: { in: ['present', 'missing'] } },
    _count: true,
  });
  for (const { sourceId, status, _count } of groups)
    counts.set(sourceId, { present: 0, missing: 0, ...counts.get(sourceId), [status]: _count });
  return counts;
}

export interface KeywordCount {
  keyword: string;
  trackCount: number;
}

/** Those of the present tracks, by name. Spellings that fold alike are counted under one of them. */
export async function countKeywords(db: Database, userId: string): Promise<KeywordCount[]> {
  const access = trackAccessSql(await allowedSourceIds(db, userId));
  const rows = await db.fast.query<{ keyword: string; tracks: number }>`
    SELECT keyword, COUNT(*) AS tracks FROM tracks
    WHERE keyword IS NOT NULL AND status = 'present' AND ${access} GROUP BY keyword ORDER BY 2 DESC, 1`;
  const counts = new Map<string, KeywordCount>();
  for (const row of rows) {
    for (const keyword of row.keyword.split(KEYWORD_SEPARATOR).slice(1, -1)) {
      const count = counts.get(fold(keyword)) ?? { keyword, trackCount: 0 };
      counts.set(fold(keyword), { ...count, trackCount: count.trackCount + row.tracks });
    }
  }
  return [...counts.values()].sort((left, right) =>
    sortKey(left.keyword) < sortKey(right.keyword) ? -1 : 1,
  );
}

export interface SongGroup extends HourCount {
  codec: string | null;
  size: number;
  durationMs: number;
}

/** The present songs by format and by the hour in which they were added, in one pass over the tracks. */
export function groupSongs({ fast }: Database): Promise<SongGroup[]> {
  return fast.query`
    SELECT substr(added_at, 1, 13) AS "hour", codec, COUNT(*) AS count,
      COALESCE(SUM(size), 0) AS size, COALESCE(SUM(duration_ms), 0) AS "durationMs"
    FROM tracks WHERE type = 'song' AND status = 'present' GROUP BY 1, 2`;
}

/** The whole household's plays. Naming the users lets the index on user and time do the work. */
export function playsByHour({ fast }: Database, since: string): Promise<HourCount[]> {
  return fast.query`
    SELECT substr(played_at, 1, 13) AS "hour", COUNT(*) AS count FROM plays
    WHERE user_id IN (SELECT id FROM users UNION SELECT ${OWNER_ID}) AND played_at >= ${since} GROUP BY 1`;
}
