import { fold, groupBy, sortKey, unique, usualSpelling } from '@ledgerline/domain';
import type { AlbumSummary } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { sourcesSql } from './shelf';
import type { Shelf } from './shelf';

export interface Genre {
  name: string;
  trackCount: number;
  albumCount: number;
  /** An album whose cover can stand for it. */
  coverAlbumId: string | null;
}

/** By name. Unlike in the genre facet, a song with two genres counts for each. */
export async function countGenres(db: Database, sourceIds: Shelf['sourceIds']): Promise<Genre[]> {
  const rows = await db.prisma.$queryRaw<{ album_id: string | null; state: string }[]>`
    SELECT album_id, state FROM album_parts WHERE genre_keys <> '' AND ${sourcesSql(db, sourceIds)} ORDER BY id`;
  const uses = rows.flatMap((row) =>
    (JSON.parse(row.state) as AlbumSummary).genres.map((tally) => ({ tally, albumId: row.album_id })),
  );
  return [...groupBy(uses, ({ tally }) => fold(tally[0])).values()]
    .map((same) => {
      const albumIds = unique(same.flatMap((use) => use.albumId ?? []));
      return {
        name: usualSpelling(same.map((use) => use.tally)),
        trackCount: same.reduce((sum, use) => sum + use.tally[1], 0),
        albumCount: albumIds.length,
        coverAlbumId: albumIds[0] ?? null,
      };
    })
    .sort((left, right) => (sortKey(left.name) < sortKey(right.name) ? -1 : 1));
}
