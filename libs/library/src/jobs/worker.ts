import { planSchedules, sameData } from '@ledgerline/domain';
import type { QueueName, Schedule, Settings, Turns } from '@ledgerline/domain';
import { pause, type Handlers, type JobQueue } from '@ledgerline/queue';
import { readValue, writeValue, type Database, type Store } from '@ledgerline/store';
import { readSettings } from '../settings';
import { startLoop, together, type RunningApp } from './background';
import type { JobHost } from './open-queue';

/** Room for each kind of job at once, so that a poll is not stuck behind a long scan. */
const DEFAULT_CONCURRENCY = 4;
const SETTINGS_POLL_MS = 1000;

export interface WorkerPlan<Queue extends QueueName> {
  queueName: Queue;
  handlers: Handlers<Queue>;
  /** Asked about once a second, so a changed setting takes effect at once. */
  schedules?: (settings: Settings) => readonly Schedule[] | Promise<readonly Schedule[]>;
  concurrency?: number;
}

/** Runs a queue's jobs, and enqueues its scheduled ones. */
export function startWorker<Queue extends QueueName>(
  library: JobHost,
  queue: JobQueue,
  { queueName, handlers, schedules, concurrency = DEFAULT_CONCURRENCY }: WorkerPlan<Queue>,
): RunningApp {
  const worker = queue.work(queueName, handlers, concurrency);
  if (!schedules) return worker;

  const { store } = library;
  const scheduler = startLoop(library, `Scheduling jobs on the ${queueName} queue`, async (signal) => {
    const nextAt = await fireSchedules(store, queue, queueName, await schedules(await readSettings(store)));
    await pause(Math.min(nextAt - Date.now(), SETTINGS_POLL_MS), signal);
  });
  return together(scheduler, worker);
}

/**
 * Enqueues the scheduled jobs that are due, and gives the time at which the next one is. The turns are kept in
 * the database, so that one worker takes each, and an emptied Redis loses none.
 */
export async function fireSchedules(
  store: Store,
  queue: JobQueue,
  queueName: QueueName,
  schedules: readonly Schedule[],
): Promise<number> {
  const key = `jobs.turns.${queueName}`;
  const readTurns = async (db: Database): Promise<Turns> => (await readValue<Turns>(db, key)) ?? {};
  const swapTurns = (from: Turns, to: Turns): Promise<boolean> =>
    store.write(async (tx) => {
      const unchanged = sameData(await readTurns(tx), from);
      if (unchanged) await writeValue(tx, key, to);
      return unchanged;
    });

  const before = await readTurns(store);
  const { due, turns, nextAt } = planSchedules(schedules, before, Date.now());
  if (sameData(turns, before) || !(await swapTurns(before, turns))) return nextAt;
  try {
    for (const job of due) await queue.enqueue(job);
  } catch (error) {
    await swapTurns(turns, before);
    throw error;
  }
  return nextAt;
}
