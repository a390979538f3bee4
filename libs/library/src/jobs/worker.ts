import type { QueueName, Schedule, Settings } from '@ledgerline/domain';
import { pause } from '@ledgerline/queue';
import type { Handlers, JobQueue } from '@ledgerline/queue';
import { readSettings } from '../settings/settings';
import { startLoop, together } from './background';
import type { RunningApp } from './background';
import type { JobHost } from './open-queue';
import { fireSchedules } from './schedules';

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
