import { isSourceEvent, rowKeyOfTrack, trackStream, type Source, type TrackState } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { listOf, sql } from '../database/sql';
import { selectEvents } from '../log/read-log';
import { dropHealth } from '../sources/sources';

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
  await tx.fast.execute`DELETE FROM text_proposals WHERE track_id IN ${listOf(tx, ids)}`;
  await tx.fast.execute`DELETE FROM sheet_bases WHERE key IN ${listOf(tx, keys)}`;
}

export async function dropSourceRecords(tx: Transaction, sourceId: string): Promise<void> {
  const { prisma } = tx;
  await dropHealth(tx, sourceId);
  await prisma.scanProblem.deleteMany({ where: { sourceId } });
  await prisma.skippedAudio.deleteMany({ where: { sourceId } });
  await prisma.driveEntry.deleteMany({ where: { sourceId } });
  await prisma.playlistFile.deleteMany({ where: { sourceId } });
  await prisma.cueSheet.deleteMany({ where: { sourceId } });
}

export interface SourceRemoval {
  source: Source;
  batch: string;
  position: number;
}

/** The sources that were removed and have not come back, the latest first. `;` is the character after `:`. */
export async function loadRemovals(db: Database): Promise<SourceRemoval[]> {
  const events = await selectEvents(db, sql`stream > 'source:' AND stream < 'source;' ORDER BY position`);
  const latest = new Map(events.filter(isSourceEvent).map((event) => [event.stream, event]));
  return [...latest.values()]
    .flatMap(({ type, data, batch, position }) =>
      type === 'SourceRemoved' ? { source: data, batch, position } : [],
    )
    .sort((a, b) => b.position - a.position);
}
