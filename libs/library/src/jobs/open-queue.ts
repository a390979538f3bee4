import { newId } from '@ledgerline/domain';
import { EmbeddedQueue, openRedisQueue } from '@ledgerline/queue';
import type { JobQueue } from '@ledgerline/queue';
import { DatabaseJobStore, readValue, writeValue } from '@ledgerline/store';
import type { Store } from '@ledgerline/store';
import type { Library } from '../library';
import { jobTracer } from './job-tracer';

export type { Handlers, JobContext, JobQueue } from '@ledgerline/queue';

/** The injection token under which the NestJS apps receive the queue. */
export const JOB_QUEUE = Symbol('JobQueue');

/** The part of the library that queues and background work need. */
export type JobHost = Pick<Library, 'config' | 'store' | 'log'>;

export const INSTALLATION_KEY = 'jobs.installation';

/** BullMQ when REDIS_URL is set, and otherwise the embedded runner. Close it before the library. */
export async function openQueue({ config, store, log }: JobHost): Promise<JobQueue> {
  const options = { retryBaseMs: config.retryBaseMs, log, tracer: jobTracer({ store, log }) };
  if (config.redisUrl === null) return new EmbeddedQueue(new DatabaseJobStore(store), options);
  return openRedisQueue({ ...options, url: config.redisUrl, installationId: await installationId(store) });
}

async function installationId(store: Store): Promise<string> {
  return (
    (await readValue<string>(store, INSTALLATION_KEY)) ??
    store.write(async (tx) => {
      const id = (await readValue<string>(tx, INSTALLATION_KEY)) ?? newId();
      await writeValue(tx, INSTALLATION_KEY, id);
      return id;
    })
  );
}
