import { isKeptWhenDone, JOB_HISTORY, newId, withoutEvents } from '@ledgerline/domain';
import type {
  Job,
  JobClaim,
  JobInfo,
  JobProgress,
  JobState,
  QueueName,
  Settlement,
} from '@ledgerline/domain';
import { HOLD_MS, isAbandoned, newHold, RENEW_MS, type Hold } from '../coordination/lease';
import type { Database, Transaction } from '../database/database';
import type { Store } from '../database/store';
import type { Job as JobRow } from '../generated/sqlite/client';

type Candidate = { id: string; runAt: number } & ({ state: 'waiting' } | ({ state: 'running' } & Hold));

const RELEASED = {
  holder: null,
  machine: null,
  pid: null,
  expiresAt: null,
  againAt: null,
  cancelling: false,
};

/** The job to run next, which may not be due yet: an abandoned one, or the first that waits. */
export async function nextJob({ fast }: Database, queue: QueueName): Promise<Candidate | null> {
  const rows = await fast.query<Candidate>`
    SELECT id, state, run_at AS "runAt", machine, pid, expires_at AS "expiresAt" FROM jobs
    WHERE (queue = ${queue} AND state = 'running')
      OR id = (SELECT id FROM jobs WHERE queue = ${queue} AND state = 'waiting' ORDER BY run_at LIMIT 1)
    ORDER BY run_at`;
  return rows.find((row) => row.state === 'waiting' || isAbandoned(row)) ?? null;
}

export function claimJob(store: Store, queue: QueueName): Promise<JobClaim | null> {
  return store.write(async (tx) => {
    const next = await nextJob(tx, queue);
    if (next === null || next.runAt > Date.now()) return null;
    const where = { id: next.id };
    const { failures, cancelling, againAt } = await tx.prisma.job.findUniqueOrThrow({
      where,
      omit: { data: true },
    });
    const data = {
      state: 'running',
      holder: newId(),
      ...newHold(),
      startedAt: Date.now(),
      progress: null,
      againAt: null,
      cancelling: cancelling && againAt === null,
      // A job that brings its process down each time must not do so for ever.
      failures: next.state === 'running' ? failures + 1 : failures,
    };
    return claimOn(store, await tx.prisma.job.update({ where, data }));
  });
}

function claimOn(store: Store, row: JobRow): JobClaim {
  const { id, holder, failures } = row;
  const where = { id, holder };
  const job = jobOf(row);

  const check = async (progress: JobProgress | null): ReturnType<JobClaim['check']> => {
    const held = await store.prisma.job.findFirst({ where, select: { cancelling: true, expiresAt: true } });
    if (held === null) return 'lost';
    const expiresAt = Date.now() + HOLD_MS;
    if (progress !== null || expiresAt - (held.expiresAt ?? 0) > RENEW_MS) {
      const data = { expiresAt, ...(progress && { progress: JSON.stringify(progress) }) };
      await store.write((tx) => tx.prisma.job.updateMany({ where, data }));
    }
    return held.cancelling ? 'cancelled' : 'carry-on';
  };

  const finish = (decide: (againAt: number | null) => Settlement): Promise<void> =>
    store.write(async (tx) => {
      const held = await tx.prisma.job.findFirst({ where, select: { againAt: true } });
      if (held === null) return;
      const settled = decide(held.againAt);
      if (settled.state === 'done' && !isKeptWhenDone(job))
        return void (await tx.prisma.job.deleteMany({ where: { id } }));
      const finishedAt = settled.state === 'waiting' ? null : Date.now();
      await tx.prisma.job.update({ where: { id }, data: { ...settled, ...RELEASED, finishedAt } });
      if (finishedAt !== null) await trimHistory(tx, row.queue, settled.state === 'failed');
    });

  return { id, job, failures, check, finish };
}

/** Failures are counted apart, so that routine polls do not push them out. */
async function trimHistory({ prisma }: Transaction, queue: string, failed: boolean): Promise<void> {
  const old = await prisma.job.findMany({
    where: { queue, state: { in: failed ? ['failed'] : ['done', 'cancelled'] } },
    orderBy: { finishedAt: 'desc' },
    skip: JOB_HISTORY,
    select: { id: true },
  });
  if (old.length > 0) await prisma.job.deleteMany({ where: { id: { in: old.map(({ id }) => id) } } });
}

function jobOf({ name, data }: JobRow): Job {
  return { name, data: JSON.parse(data) as unknown } as Job;
}

export function infoOf(row: JobRow): JobInfo {
  const time = (ms: number | null): string | null => (ms === null ? null : new Date(ms).toISOString());
  return {
    id: row.id,
    queue: row.queue as QueueName,
    ...withoutEvents(jobOf(row)),
    state: row.state as JobState,
    failures: row.failures,
    error: row.error,
    progress: row.progress === null ? null : (JSON.parse(row.progress) as JobProgress),
    createdAt: new Date(row.createdAt).toISOString(),
    startedAt: time(row.startedAt),
    finishedAt: time(row.finishedAt),
  };
}
