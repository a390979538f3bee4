import type { Database } from '../database/database';

export interface TrackCounts {
  present: number;
  missing: number;
}

type Count = number | bigint;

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
