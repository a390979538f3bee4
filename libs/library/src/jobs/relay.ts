import { batchFor, FOLLOWERS, QUEUE_NAMES, type QueueName } from '@ledgerline/domain';
import { pause, type JobQueue } from '@ledgerline/queue';
import {
  eventHeadsAfter,
  lastPosition,
  readValue,
  withLease,
  withTrace,
  writeValue,
} from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
import { startLoop, type RunningApp } from './background';
import type { JobHost } from './open-queue';

const CHECKPOINT_KEY = 'jobs.relay';
export const EVENTS_PER_BATCH = 5000;
/** A queue with this many waiting jobs gets no more batches, and its worker catches up from the log. */
export const MOST_WAITING = 20;
/** The rest after a batch, so that a scan's many commits make few jobs. */
const GATHERING_MS = 500;

/** Puts the log's events on the queues of the workers that follow them, at least once. Any number may run. */
export function startRelay(library: JobHost, queue: JobQueue): RunningApp {
  const { store } = library;
  let caughtUpIn: string | null = null;

  return startLoop(library, 'Passing changes on to the queues', async (signal) => {
    const generation = await queue.generation();
    if (generation !== caughtUpIn) for (const name of QUEUE_NAMES) await catchUp(queue, name);
    caughtUpIn = generation;

    if ((await lastPosition(store)) <= (await relayCheckpoint(store))) return store.logMayHaveGrown(signal);
    // One relay at a time, so that the batches are queued in the log's order and do not overlap.
    const relayed = await withLease(store, 'relay', { signal }, () => relayNext(store, queue));
    if (relayed < EVENTS_PER_BATCH) await pause(GATHERING_MS, signal);
  });
}

/** The position of the last event that was relayed. */
export async function relayCheckpoint(db: Database): Promise<number> {
  return (await readValue<number>(db, CHECKPOINT_KEY)) ?? 0;
}

/** For catching up: the position of an event after `position` that the queue's worker follows, if there is one. */
export async function followedAfter(db: Database, name: QueueName, position: number): Promise<number | null> {
  const heads = await eventHeadsAfter(db, position, EVENTS_PER_BATCH);
  const last = heads.at(-1);
  return last ? (batchFor(name, heads)?.data.to ?? followedAfter(db, name, last.position)) : null;
}

/** Gives how many events the checkpoint moved past. */
async function relayNext(store: Store, queue: JobQueue): Promise<number> {
  const heads = await eventHeadsAfter(store, await relayCheckpoint(store), EVENTS_PER_BATCH);
  const last = heads.at(-1);
  if (!last) return 0;
  const counts = await queue.counts();
  for (const name of QUEUE_NAMES) {
    const batch = batchFor(name, heads);
    if (!batch) continue;
    if (counts[name].waiting < MOST_WAITING) await queue.enqueue(batch);
    else await withTrace({ requestIds: batch.data.requestIds }, () => catchUp(queue, name));
  }
  await store.write((tx) => writeValue(tx, CHECKPOINT_KEY, last.position));
  return heads.length;
}

function catchUp(queue: JobQueue, name: QueueName): Promise<string> {
  const { job, delayMs } = FOLLOWERS[name].catchUp;
  return queue.enqueue(job, { delayMs });
}
