import type { AlbumSummary } from '@ledgerline/domain';
import { sourcesSql } from '../albums/shelf';
import type { Shelf } from '../albums/shelf';
import type { Database } from '../database/database';

/** A present song that is on no album, summed up as an album of one. */
export interface LooseSong extends AlbumSummary {
  trackId: string;
}

/** By artist. */
export async function loadLooseSongs(db: Database, sourceIds: Shelf['sourceIds']): Promise<LooseSong[]> {
  const rows = await db.prisma.$queryRaw<{ id: string; state: string }[]>`
    SELECT id, state FROM album_parts WHERE album_id IS NULL AND ${sourcesSql(db, sourceIds)}
    ORDER BY sort_key, id`;
  return rows.map((row) => ({ ...(JSON.parse(row.state) as AlbumSummary), trackId: row.id }));
}
