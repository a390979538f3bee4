import { newId, SILENT_LOGGER, type Job, type JobInfo, type JobState, type Logger } from '@ledgerline/domain';
import { DatabaseJobStore, Store } from '@ledgerline/store';
import { waitFor } from '@ledgerline/testing';
import { EmbeddedQueue } from './embedded/embedded-queue';
import type { Handlers, JobContext, JobQueue } from './job-queue';
import { openRedisQueue } from './redis/open-redis-queue';

export const RUN: Job = { name: 'scan.run', data: {} };
export const POLL: Job = { name: 'scan.poll-drive', data: {} };
export const SYNC: Job = { name: 'sheet.sync', data: {} };

/** Where a set of queues lives: a database, or one installation's part of a Redis. */
export interface Place {
  url: string;
  installationId?: string;
  lockMs?: number;
}

export async function openAt(place: Place, log: Logger = SILENT_LOGGER): Promise<JobQueue> {
  const options = { retryBaseMs: 2, log };
  if (place.url.startsWith('redis')) return openRedisQueue({ installationId: newId(), ...place, ...options });
  const store = await Store.open(place.url);
  const queue = new EmbeddedQueue(new DatabaseJobStore(store), options);
  const closeQueue = queue.close.bind(queue);
  return Object.assign(queue, { close: () => closeQueue().then(() => store.close()) });
}

export function scanHandlers(run: (context: JobContext) => unknown): Handlers<'scan'> {
  const nothing = (): Promise<void> => Promise.resolve();
  return {
    'scan.run': async (_, context) => void (await run(context)),
    'scan.events': nothing,
    'scan.everything': nothing,
    'scan.poll-drive': nothing,
    'backup.run': nothing,
    'podcasts.refresh': nothing,
    'scrobbles.send': nothing,
  };
}

/** A handler whose runs each last until the test releases them, or until they are aborted. */
export class HeldRuns {
  readonly runs: (JobContext & { release: () => void })[] = [];
  readonly handlers = scanHandlers(
    (context) =>
      new Promise<void>((release) => {
        context.signal.addEventListener('abort', () => release());
        this.runs.push({ ...context, release });
      }),
  );

  /** Waits for that run to start, counting from 1. */
  run(number: number): Promise<JobContext & { release: () => void }> {
    return waitFor(() => this.runs[number - 1], `run ${number} to start`);
  }
}

export function reaches(queue: JobQueue, id: string, state: JobState): Promise<JobInfo> {
  return waitFor(async () => {
    const job = await queue.get(id).catch(() => null);
    return job?.state === state && job;
  }, `the job to be ${state}`);
}
