import { unique } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { listOf, upsertRows } from '../database/sql';

/** A folder, shortcut or playlist file that a walk of a Drive source went through. */
export interface DriveEntry {
  sourceId: string;
  driveId: string;
  path: string;
  sharedDrive: string | null;
}

export function driveEntriesOfSource(db: Database, sourceId: string): Promise<DriveEntry[]> {
  return db.prisma.driveEntry.findMany({ where: { sourceId } });
}

export function driveEntriesById(db: Database, driveIds: readonly string[]): Promise<DriveEntry[]> {
  return db.prisma.driveEntry.findMany({ where: { driveId: { in: unique(driveIds) } } });
}

/** Each source with each shared drive that it reaches into; null is the user's own Drive. */
export async function drivesInUse({
  prisma,
}: Database): Promise<Pick<DriveEntry, 'sourceId' | 'sharedDrive'>[]> {
  const drives = await prisma.driveEntry.groupBy({ by: ['sourceId', 'sharedDrive'] });
  return drives;
}

export async function updateDriveEntries(
  tx: Transaction,
  sourceId: string,
  saved: readonly DriveEntry[],
  droppedIds: readonly string[],
): Promise<void> {
  await tx.fast
    .execute`DELETE FROM drive_entries WHERE source_id = ${sourceId} AND drive_id IN ${listOf(tx, droppedIds)}`;
  const rows = saved.map(({ driveId, path, sharedDrive }) => ({
    source_id: sourceId,
    drive_id: driveId,
    path,
    shared_drive: sharedDrive,
  }));
  await upsertRows(tx, 'drive_entries', ['source_id', 'drive_id'], rows);
}

/** Drive lets several folders have one name. */
export async function driveFoldersAt(
  { prisma }: Database,
  sourceId: string,
  path: string,
): Promise<{ id: string; sharedDrive: string | null }[]> {
  const rows = await prisma.driveEntry.findMany({ where: { sourceId, path }, orderBy: { driveId: 'asc' } });
  return rows.map(({ driveId, sharedDrive }) => ({ id: driveId, sharedDrive }));
}
