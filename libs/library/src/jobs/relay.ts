import { CATCH_UP_JOBS, groupBy, jobKey, jobsForEvents } from '@ledgerline/domain';
import type { JobRequest } from '@ledgerline/domain';
import type { JobQueue } from '@ledgerline/queue';
import { eventHeadsAfter, readValue, withTrace, writeValue } from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
import { startLoop } from './background';
import type { RunningApp } from './background';
import type { JobHost } from './open-queue';

const CHECKPOINT_KEY = 'jobs.relay';
const EVENTS_PER_STEP = 5000;

/** Follows the log and enqueues the jobs that its events call for, at least once. Any number may run. */
export function startRelay(library: JobHost, queue: JobQueue): RunningApp {
  const { store } = library;
  let caughtUpIn: string | null = null;

  const enqueueAll = async (requests: readonly JobRequest[]): Promise<void> => {
    for (const { job, delayMs } of requests) await queue.enqueue(job, { delayMs });
  };

  return startLoop(library, 'Passing changes on to the queues', async (signal) => {
    const generation = await queue.generation();
    if (generation !== caughtUpIn) await enqueueAll(CATCH_UP_JOBS);
    caughtUpIn = generation;

    const events = await eventHeadsAfter(store, await relayCheckpoint(store), EVENTS_PER_STEP);
    const last = events.at(-1);
    if (!last) return store.logMayHaveGrown(signal);
    const ofRequests = [...groupBy(events, (event) => event.request)];
    for (const request of jobsForEvents(events)) {
      const requestIds = ofRequests.flatMap(([id, own]) =>
        id !== null && jobsForEvents(own).some(({ job }) => jobKey(job) === jobKey(request.job)) ? [id] : [],
      );
      await withTrace({ requestIds }, () => enqueueAll([request]));
    }
    await advance(store, last.position);
  });
}

/** The position of the last event whose jobs were enqueued. */
export async function relayCheckpoint(db: Database): Promise<number> {
  return (await readValue<number>(db, CHECKPOINT_KEY)) ?? 0;
}

function advance(store: Store, position: number): Promise<void> {
  return store.write(async (tx) => {
    if (position > (await relayCheckpoint(tx))) await writeValue(tx, CHECKPOINT_KEY, position);
  });
}
