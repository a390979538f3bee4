import { OWNER_ID } from '@ledgerline/domain';
import type { HourCount } from '@ledgerline/domain';
import type { Database } from '../database/database';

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
