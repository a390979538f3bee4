import { unique } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { listOf, upsertRows } from '../database/sql';

/** A folder, shortcut or playlist file that a walk of a Drive source went through. */
export interface DriveItem {
  sourceId: string;
  driveId: string;
  path: string;
  sharedDrive: string | null;
}

export function driveItemsOfSource(db: Database, sourceId: string): Promise<DriveItem[]> {
  return db.prisma.driveEntry.findMany({ where: { sourceId } });
}

export function driveItemsById(db: Database, driveIds: readonly string[]): Promise<DriveItem[]> {
  return db.prisma.driveEntry.findMany({ where: { driveId: { in: unique(driveIds) } } });
}

/** Each source with each shared drive that it reaches into; null is the user's own Drive. */
export async function drivesInUse({
  prisma,
}: Database): Promise<Pick<DriveItem, 'sourceId' | 'sharedDrive'>[]> {
  const drives = await prisma.driveEntry.groupBy({ by: ['sourceId', 'sharedDrive'] });
  return drives;
}

export async function updateDriveItems(
  tx: Transaction,
  sourceId: string,
  saved: readonly DriveItem[],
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
