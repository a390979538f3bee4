import type { Database, Transaction } from '../database/database';
import { listOf, sql, upsertRows } from '../database/sql';
import type { Sql } from '../database/sql';

/** A folder, shortcut or playlist file that a walk of a Drive source went through. */
export interface DriveEntry {
  sourceId: string;
  driveId: string;
  path: string;
  sharedDrive: string | null;
}

export function driveEntriesOfSource(db: Database, sourceId: string): Promise<DriveEntry[]> {
  return selectEntries(db, sql`source_id = ${sourceId}`);
}

export function driveEntriesById(db: Database, driveIds: readonly string[]): Promise<DriveEntry[]> {
  return selectEntries(db, sql`drive_id IN ${listOf(db, driveIds)}`);
}

/** Each source with each shared drive that it reaches into; null is the user's own Drive. */
export function drivesInUse({ prisma }: Database): Promise<Pick<DriveEntry, 'sourceId' | 'sharedDrive'>[]> {
  return prisma.$queryRaw`SELECT DISTINCT source_id AS "sourceId", shared_drive AS "sharedDrive" FROM drive_entries`;
}

export async function updateDriveEntries(
  tx: Transaction,
  sourceId: string,
  saved: readonly DriveEntry[],
  droppedIds: readonly string[],
): Promise<void> {
  await tx.prisma
    .$executeRaw`DELETE FROM drive_entries WHERE source_id = ${sourceId} AND drive_id IN ${listOf(tx, droppedIds)}`;
  const rows = saved.map(({ driveId, path, sharedDrive }) => ({
    source_id: sourceId,
    drive_id: driveId,
    path,
    shared_drive: sharedDrive,
  }));
  await upsertRows(tx, 'drive_entries', ['source_id', 'drive_id'], rows);
}

function selectEntries({ prisma }: Database, condition: Sql): Promise<DriveEntry[]> {
  return prisma.$queryRaw`
    SELECT source_id AS "sourceId", drive_id AS "driveId", path, shared_drive AS "sharedDrive"
    FROM drive_entries WHERE ${condition}`;
}
