import type { Database, Transaction } from '../database/database';
import { empty, listOf, sql, upsertRows } from '../database/sql';

export interface ScanProblem {
  id: string;
  sourceId: string;
  path: string;
  message: string;
  /** Set when the same bytes would fail again, so the file is not opened until its stamp changes. */
  stamp: string | null;
}

export function loadProblems({ prisma }: Database, sourceId?: string): Promise<ScanProblem[]> {
  return prisma.$queryRaw`
    SELECT id, source_id AS "sourceId", path, message, stamp FROM scan_problems
    ${sourceId === undefined ? empty : sql`WHERE source_id = ${sourceId}`} ORDER BY source_id, path`;
}

export function saveProblems(tx: Transaction, problems: readonly ScanProblem[]): Promise<void> {
  const rows = problems.map(({ id, sourceId, path, message, stamp }) => ({
    id,
    source_id: sourceId,
    path,
    message,
    stamp,
  }));
  return upsertRows(tx, 'scan_problems', ['id'], rows);
}

export async function deleteProblems(tx: Transaction, ids: readonly string[]): Promise<void> {
  if (ids.length > 0) await tx.prisma.$executeRaw`DELETE FROM scan_problems WHERE id IN ${listOf(tx, ids)}`;
}

export async function countProblemsBySource({ prisma }: Database): Promise<Map<string, number>> {
  const groups = await prisma.scanProblem.groupBy({ by: ['sourceId'], _count: true });
  return new Map(groups.map((group) => [group.sourceId, group._count]));
}
