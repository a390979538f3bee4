import type { TrackState } from '@ledgerline/domain';
import type { Session } from '../database/session';
import { listOf, sql } from '../database/sql';
import type { Sql } from '../database/sql';

/** The tracks that exist among `ids`, by id. */
export async function loadTracks(session: Session, ids: readonly string[]): Promise<Map<string, TrackState>> {
  const tracks = ids.length > 0 ? await selectTracks(session, sql`id IN ${listOf(session, ids)}`) : [];
  return new Map(tracks.map((track) => [track.id, track]));
}

/** Missing tracks too, in the library's order. */
export function loadTracksOfSource(session: Session, sourceId: string): Promise<TrackState[]> {
  return selectTracks(session, sql`source_id = ${sourceId} ORDER BY sort_key, id`);
}

async function selectTracks({ prisma }: Session, condition: Sql): Promise<TrackState[]> {
  const rows = await prisma.$queryRaw<{ state: string }[]>`SELECT state FROM tracks WHERE ${condition}`;
  return rows.map((row) => JSON.parse(row.state) as TrackState);
}
