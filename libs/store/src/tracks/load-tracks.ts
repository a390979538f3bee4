import type { TrackState } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { listOf, sql } from '../database/sql';
import type { Sql } from '../database/sql';

/** The tracks that exist among `ids`, by id. */
export async function loadTracks(db: Database, ids: readonly string[]): Promise<Map<string, TrackState>> {
  const tracks = ids.length > 0 ? await selectTracks(db, sql`id IN ${listOf(db, ids)}`) : [];
  return new Map(tracks.map((track) => [track.id, track]));
}

/** Missing tracks too, in the library's order. */
export function loadTracksOfSource(db: Database, sourceId: string): Promise<TrackState[]> {
  return selectTracks(db, sql`source_id = ${sourceId} ORDER BY sort_key, id`);
}

async function selectTracks({ prisma }: Database, condition: Sql): Promise<TrackState[]> {
  const rows = await prisma.$queryRaw<{ state: string }[]>`SELECT state FROM tracks WHERE ${condition}`;
  return rows.map((row) => JSON.parse(row.state) as TrackState);
}
