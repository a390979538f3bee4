import { unique } from '@ledgerline/domain';
import { isLeaseHeld } from '../coordination/lease';
import type { Session, Transaction } from '../database/session';
import { insertRows } from '../database/sql';

// Tasks and results are JSON, whose types their one user knows.

export interface DeviceRun {
  deviceId: string;
  runId: string;
}

/** Takes the place of whatever an earlier batch left. */
export async function replaceDeviceTasks(
  tx: Transaction,
  { deviceId, runId }: DeviceRun,
  tasks: readonly unknown[],
): Promise<void> {
  await tx.prisma.$executeRaw`DELETE FROM device_tasks WHERE device_id = ${deviceId}`;
  const rows = tasks.map((task, position) => ({
    device_id: deviceId,
    position,
    run_id: runId,
    task: JSON.stringify(task),
  }));
  await insertRows(tx, 'device_tasks', rows);
}

/** The first task that nobody has. The batch's own process gives no `holder`, as its tasks end with it. */
export async function claimDeviceTask<Task>(
  { prisma }: Transaction,
  { deviceId, runId }: DeviceRun,
  holder: string | null,
): Promise<{ position: number; task: Task } | null> {
  const [row] = await prisma.$queryRaw<{ position: number; task: string }[]>`
    SELECT position, task FROM device_tasks WHERE device_id = ${deviceId} AND run_id = ${runId} AND holder IS NULL
    ORDER BY position LIMIT 1`;
  if (!row) return null;
  const position = Number(row.position);
  await (holder === null
    ? prisma.$executeRaw`DELETE FROM device_tasks WHERE device_id = ${deviceId} AND position = ${position}`
    : prisma.deviceTask.updateMany({ where: { deviceId, position }, data: { holder } }));
  return { position, task: JSON.parse(row.task) as Task };
}

/** Does nothing if the task was given to another meanwhile. */
export async function finishDeviceTask(
  { prisma }: Transaction,
  holder: string,
  position: number,
  result: unknown,
): Promise<void> {
  await prisma.deviceTask.updateMany({
    where: { holder, position },
    data: { result: JSON.stringify(result) },
  });
}

export async function hasClaimedDeviceTasks({ prisma }: Session, run: DeviceRun): Promise<boolean> {
  const rows = await prisma.$queryRaw<unknown[]>`
    SELECT position FROM device_tasks WHERE holder IS NOT NULL AND run_id = ${run.runId} LIMIT 1`;
  return rows.length > 0;
}

/** Takes out the tasks that workers have finished, and frees those whose worker has gone. */
export async function collectDeviceTasks<Result>(
  tx: Transaction,
  run: DeviceRun,
): Promise<{ position: number; result: Result }[]> {
  const { deviceTask } = tx.prisma;
  const claimed = await deviceTask.findMany({ where: { ...run, holder: { not: null } } });
  await deviceTask.deleteMany({ where: { ...run, holder: { not: null }, result: { not: null } } });
  for (const holder of unique(claimed.flatMap((row) => row.holder ?? []))) {
    if (!(await isLeaseHeld(tx, holder)))
      await deviceTask.updateMany({ where: { holder }, data: { holder: null } });
  }
  return claimed.flatMap(({ position, result }) =>
    result === null ? [] : { position, result: JSON.parse(result) as Result },
  );
}
