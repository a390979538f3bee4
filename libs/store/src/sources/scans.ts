import { mergeRequests, newId, type ScanCounts, type ScanRequest } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { listOf, upsertRows } from '../database/sql';

export type ScanState = 'waiting' | 'running' | 'done' | 'failed';

export interface ScanResult {
  counts: ScanCounts | null;
  /** Why the scan failed or fell short. */
  error: string | null;
}

export interface StoredScan extends ScanResult {
  id: string;
  state: ScanState;
  request: ScanRequest;
  requestedAt: string;
  finishedAt: string | null;
}

const FINISHED_SCANS_KEPT = 200;

/** Adds to the scan that is waiting, or makes one, and gives its id. */
export async function joinWaitingScan({ prisma }: Transaction, request: ScanRequest): Promise<string> {
  const waiting = await prisma.scan.findFirst({ where: { state: 'waiting' } });
  if (waiting) {
    const merged = mergeRequests(JSON.parse(waiting.request) as ScanRequest, request);
    await prisma.scan.update({ where: { id: waiting.id }, data: { request: JSON.stringify(merged) } });
    return waiting.id;
  }
  const id = newId();
  await prisma.scan.create({
    data: { id, state: 'waiting', request: JSON.stringify(request), requestedAt: new Date().toISOString() },
  });
  return id;
}

/** The oldest scan that is not finished: one that was cut off while running comes before the waiting one. */
export async function nextScan(db: Database): Promise<StoredScan | null> {
  const where = { state: { in: ['running', 'waiting'] } };
  const next = await db.prisma.scan.findFirst({
    where,
    orderBy: { requestedAt: 'asc' },
    select: { id: true },
  });
  return next && loadScan(db, next.id);
}

export async function startNextScan(tx: Transaction): Promise<StoredScan | null> {
  const scan = await nextScan(tx);
  if (scan) await tx.prisma.scan.update({ where: { id: scan.id }, data: { state: 'running' } });
  return scan;
}

export async function finishScan({ prisma }: Transaction, id: string, result: ScanResult): Promise<void> {
  const state: ScanState = result.error === null ? 'done' : 'failed';
  await prisma.scan.update({
    where: { id },
    data: { state, finishedAt: new Date().toISOString(), outcome: JSON.stringify(result) },
  });
  const old = await prisma.scan.findMany({
    where: { finishedAt: { not: null } },
    orderBy: { finishedAt: 'desc' },
    skip: FINISHED_SCANS_KEPT,
    select: { id: true },
  });
  await prisma.scan.deleteMany({ where: { id: { in: old.map((scan) => scan.id) } } });
}

export async function loadScan({ prisma }: Database, id: string): Promise<StoredScan | null> {
  const row = await prisma.scan.findUnique({ where: { id } });
  if (!row) return null;
  const { state, request, outcome, ...rest } = row;
  const result = outcome === null ? { counts: null, error: null } : (JSON.parse(outcome) as ScanResult);
  return { ...rest, ...result, state: state as ScanState, request: JSON.parse(request) as ScanRequest };
}

export interface ScanProblem {
  id: string;
  sourceId: string;
  path: string;
  message: string;
  /** Set when the same bytes would fail again, so the file is not opened until its stamp changes. */
  stamp: string | null;
}

export function loadProblems({ prisma }: Database, sourceId?: string): Promise<ScanProblem[]> {
  return prisma.scanProblem.findMany({
    where: { sourceId },
    orderBy: [{ sourceId: 'asc' }, { path: 'asc' }],
  });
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
  if (ids.length > 0) await tx.fast.execute`DELETE FROM scan_problems WHERE id IN ${listOf(tx, ids)}`;
}

export async function countProblemsBySource({ prisma }: Database): Promise<Map<string, number>> {
  const groups = await prisma.scanProblem.groupBy({ by: ['sourceId'], _count: true });
  return new Map(groups.map((group) => [group.sourceId, group._count]));
}
