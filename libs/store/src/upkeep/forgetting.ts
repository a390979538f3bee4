import { rowKeyOfTrack, trackStream, type TrackState } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { listOf } from '../database/sql';

export async function someTrackIdsOfSource(
  { fast }: Database,
  sourceId: string,
  limit: number,
): Promise<string[]> {
  const rows = await fast.query<{ id: string }>`
    SELECT id FROM tracks WHERE source_id = ${sourceId} LIMIT ${limit}`;
  return rows.map((row) => row.id);
}

/** When each of these tracks last had an event of this type, by track id. */
export async function lastTimesOf(
  db: Database,
  type: 'TrackWentMissing' | 'TrackForgotten',
  trackIds: readonly string[],
): Promise<Map<string, string>> {
  const rows = await db.fast.query<{ stream: string; at: string }>`
    SELECT stream, MAX(at) AS at FROM events
    WHERE stream IN ${listOf(db, trackIds.map(trackStream))} AND type = ${type} GROUP BY stream`;
  return new Map(rows.map(({ stream, at }) => [stream.slice(trackStream('').length), at]));
}

/** The Sheet's base goes too, so that if the track comes back its row is read as people's edits and not overwritten. */
export async function dropTrackRecords(tx: Transaction, tracks: readonly TrackState[]): Promise<void> {
  const ids = tracks.map(({ id }) => id);
  const keys = tracks.map(rowKeyOfTrack);
  await tx.fast.execute`DELETE FROM file_stamps WHERE track_id IN ${listOf(tx, ids)}`;
  await tx.fast.execute`DELETE FROM sheet_bases WHERE key IN ${listOf(tx, keys)}`;
}

export async function dropSourceRecords({ prisma }: Transaction, sourceId: string): Promise<void> {
  await prisma.sourceHealth.deleteMany({ where: { sourceId } });
  await prisma.scanProblem.deleteMany({ where: { sourceId } });
  await prisma.driveEntry.deleteMany({ where: { sourceId } });
  await prisma.playlistFile.deleteMany({ where: { sourceId } });
}
