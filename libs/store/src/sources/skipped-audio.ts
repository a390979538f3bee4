import type { Skipped } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { listOf, upsertRows } from '../database/sql';

export interface SkippedAudio extends Omit<Skipped, 'holdsAudio'> {
  sourceId: string;
}

export async function loadSkippedAudio({ fast }: Database, sourceId: string): Promise<SkippedAudio[]> {
  const rows = await fast.query<{ path: string; is_folder: number; reason: string }>`
    SELECT path, is_folder, reason FROM skipped_audio WHERE source_id = ${sourceId} ORDER BY path`;
  return rows.map(({ path, is_folder, reason }) => ({
    sourceId,
    path,
    isFolder: Boolean(is_folder),
    reason,
  }));
}

export async function updateSkippedAudio(
  tx: Transaction,
  sourceId: string,
  saved: readonly SkippedAudio[],
  droppedPaths: readonly string[],
): Promise<void> {
  await tx.fast
    .execute`DELETE FROM skipped_audio WHERE source_id = ${sourceId} AND path IN ${listOf(tx, droppedPaths)}`;
  const rows = saved.map(({ path, isFolder, reason }) => ({
    source_id: sourceId,
    path,
    is_folder: Number(isFolder),
    reason,
  }));
  await upsertRows(tx, 'skipped_audio', ['source_id', 'path'], rows);
}

export async function countSkippedBySource({ prisma }: Database): Promise<Map<string, number>> {
  const groups = await prisma.skippedAudio.groupBy({ by: ['sourceId'], _count: true });
  return new Map(groups.map((group) => [group.sourceId, group._count]));
}
