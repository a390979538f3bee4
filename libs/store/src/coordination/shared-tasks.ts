import { unique } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { insertRows } from '../database/sql';
import { isLeaseHeld } from './lease';

// Tasks and results are JSON, whose types their one user knows.

/** One run of a piece of work that a process leads and others help with. */
export interface SharedRun {
  /** The lease that the leader holds. */
  work: string;
  runId: string;
}

/** Without `runId`, those of any run. A leader gives its own, so that after losing its lease it leaves the next leader's tasks. */
export async function dropSharedTasks(
  { prisma }: Transaction,
  { work, runId }: { work: string; runId?: string },
): Promise<void> {
  await prisma.sharedTask.deleteMany({ where: { work, runId } });
}

/** Takes the place of whatever an earlier run left. */
export async function replaceSharedTasks(
  tx: Transaction,
  { work, runId }: SharedRun,
  tasks: readonly unknown[],
): Promise<void> {
  await dropSharedTasks(tx, { work });
  const rows = tasks.map((task, position) => ({ work, position, run_id: runId, task: JSON.stringify(task) }));
  await insertRows(tx, 'shared_tasks', rows);
}

/** The run that has a task left to claim, if its leader is alive. */
export async function openSharedRun(db: Database, work: string): Promise<SharedRun | null> {
  const run = await db.prisma.sharedTask.findFirst({
    where: { work, holder: null },
    select: { work: true, runId: true },
  });
  return run && (await isLeaseHeld(db, work)) ? run : null;
}

/** The first task that nobody has. The leader gives no `holder`, as its tasks end with it. */
export async function claimSharedTask<Task>(
  { prisma }: Transaction,
  { work, runId }: SharedRun,
  holder: string | null,
): Promise<{ position: number; task: Task } | null> {
  const row = await prisma.sharedTask.findFirst({
    where: { work, runId, holder: null },
    orderBy: { position: 'asc' },
  });
  if (!row) return null;
  const where = { work, position: row.position };
  await (holder === null
    ? prisma.sharedTask.deleteMany({ where })
    : prisma.sharedTask.updateMany({ where, data: { holder } }));
  return { position: row.position, task: JSON.parse(row.task) as Task };
}

/** Does nothing if the task was given to another meanwhile. */
export async function finishSharedTask(
  { prisma }: Transaction,
  holder: string,
  position: number,
  result: unknown,
): Promise<void> {
  await prisma.sharedTask.updateMany({
    where: { holder, position },
    data: { result: JSON.stringify(result) },
  });
}

export async function hasClaimedSharedTasks({ prisma }: Database, { runId }: SharedRun): Promise<boolean> {
  return (await prisma.sharedTask.count({ where: { runId, holder: { not: null } } })) > 0;
}

/** Takes the unfinished tasks from their helpers, so that they can be claimed again. */
export async function recallSharedTasks({ prisma }: Transaction, run: SharedRun): Promise<void> {
  await prisma.sharedTask.updateMany({ where: { ...run, result: null }, data: { holder: null } });
}

/** Takes out the tasks that helpers have finished, and frees those whose helper has gone. */
export async function collectSharedTasks<Result>(
  tx: Transaction,
  run: SharedRun,
): Promise<{ position: number; result: Result }[]> {
  const { sharedTask, lease } = tx.prisma;
  const where = { ...run, holder: { not: null } };
  const claimed = await sharedTask.findMany({ where, omit: { task: true } });
  await sharedTask.deleteMany({ where: { ...where, result: { not: null } } });
  for (const holder of unique(claimed.flatMap((row) => row.holder ?? []))) {
    if (await isLeaseHeld(tx, holder)) continue;
    await sharedTask.updateMany({ where: { holder }, data: { holder: null } });
    await lease.deleteMany({ where: { name: holder } });
  }
  return claimed.flatMap(({ position, result }) =>
    result === null ? [] : { position, result: JSON.parse(result) as Result },
  );
}
