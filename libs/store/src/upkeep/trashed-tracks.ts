import type { TrackState } from '@ledgerline/domain';
import type { Database } from '../database/database';

/** The newest first. A quotation mark inside a value is escaped, so the pattern can match only the key. */
export async function loadTrashedTracks({ prisma }: Database): Promise<TrackState[]> {
  const rows = await prisma.$queryRaw<{ state: string }[]>`
    SELECT state FROM tracks WHERE status = 'missing' AND state LIKE '%"trashed":{%' ORDER BY id`;
  const timeOf = (track: TrackState): number => Date.parse(track.trashed?.at ?? track.addedAt);
  return rows.map((row) => JSON.parse(row.state) as TrackState).sort((a, b) => timeOf(b) - timeOf(a));
}
