import { fold, sortKey } from '@ledgerline/domain';
import { allowedSourceIds, trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { KEYWORD_SEPARATOR } from '../tracks/columns';

export interface KeywordCount {
  keyword: string;
  trackCount: number;
}

/** Those of the present tracks, by name. Spellings that fold alike are counted under one of them. */
export async function listKeywords(db: Database, userId: string | null = null): Promise<KeywordCount[]> {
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
