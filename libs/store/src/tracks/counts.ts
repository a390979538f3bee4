import { fold, OWNER_ID, sortKey } from '@ledgerline/domain';
import type { HourCount } from '@ledgerline/domain';
import { allowedSourceIds, trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { KEYWORD_SEPARATOR } from './columns';

export interface TrackCounts {
  present: number;
  missing: number;
}

export async function countTracksBySource({ prisma }: Database): Promise<Map<string, TrackCounts>> {
  const rows = await prisma.$queryRaw<{ source_id: string; status: keyof TrackCounts; tracks: Count }[]>`
    SELECT source_id, status, COUNT(*) AS tracks FROM tracks GROUP BY source_id, status`;
  const counts = new Map<string, TrackCounts>();
  for (const row of rows) {
    counts.set(row.source_id, {
      present: 0,
      missing: 0,
      ...counts.get(row.source_id),
      [row.status]: Number(row.tracks),
    });
  }
  return counts;
}

export interface KeywordCount {
  keyword: string;
  trackCount: number;
}

/** Those of the present tracks, by name. Spellings that fold alike are counted under one of them. */
export async function countKeywords(db: Database, userId: string): Promise<KeywordCount[]> {
  const access = trackAccessSql(await allowedSourceIds(db, userId));
  const rows = await db.prisma.$queryRaw<{ keyword: string; tracks: number | bigint }[]>`
    SELECT keyword, COUNT(*) AS tracks FROM tracks
    WHERE keyword IS NOT NULL AND status = 'present' AND ${access} GROUP BY keyword ORDER BY 2 DESC, 1`;
  const counts = new Map<string, KeywordCount>();
  for (const row of rows) {
    for (const keyword of row.keyword.split(KEYWORD_SEPARATOR).slice(1, -1)) {
      const count = counts.get(fold(keyword)) ?? { keyword, trackCount: 0 };
      counts.set(fold(keyword), { ...count, trackCount: count.trackCount + Number(row.tracks) });
    }
  }
  return [...counts.values()].sort((left, right) =>
    sortKey(left.keyword) < sortKey(right.keyword) ? -1 : 1,
  );
}

type Count = number | bigint;

export interface SongGroup extends HourCount {
  codec: string | null;
  size: number;
  durationMs: number;
}

/** The present songs by format and by the hour in which they were added, in one pass over the tracks. */
export async function groupSongs({ prisma }: Database): Promise<SongGroup[]> {
  const rows = await prisma.$queryRaw<
    { hour_of: string; codec: string | null; songs: Count; size: Count | null; duration: Count | null }[]
  >`SELECT substr(added_at, 1, 13) AS hour_of, codec, COUNT(*) AS songs, SUM(size) AS size, SUM(duration_ms) AS duration
    FROM tracks WHERE type = 'song' AND status = 'present' GROUP BY 1, 2`;
  return rows.map(({ hour_of: hour, codec, songs, size, duration }) => {
    return { hour, codec, count: Number(songs), size: Number(size), durationMs: Number(duration) };
  });
}

/** The whole household's plays. Naming the users lets the index on user and time do the work. */
export async function playsByHour({ prisma }: Database, since: string): Promise<HourCount[]> {
  const rows = await prisma.$queryRaw<{ hour_of: string; plays: Count }[]>`
    SELECT substr(played_at, 1, 13) AS hour_of, COUNT(*) AS plays FROM plays
    WHERE user_id IN (SELECT id FROM users UNION SELECT ${OWNER_ID}) AND played_at >= ${since} GROUP BY 1`;
  return rows.map((row) => ({ hour: row.hour_of, count: Number(row.plays) }));
}
