import { isBatch, jobKey, MOST_REQUEST_IDS, newId, unique, type Job } from '@ledgerline/domain';
import { EmbeddedQueue, openRedisQueue, type JobQueue, type JobTracer } from '@ledgerline/queue';
import { currentTrace, DatabaseJobStore, readValue, withTrace, writeValue } from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
import type { Library } from '../library';

/** For the workers, which import no adapter. */
export type { JobQueue } from '@ledgerline/queue';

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

/** Equal jobs become one, so the ids of the requests behind them are kept in the database. A batch has its own. */
function jobTracer({ store, log }: Pick<JobHost, 'store' | 'log'>): JobTracer {
  const keyOf = (job: Job): string => `jobs.causes.${jobKey(job)}`;
  const causesOf = async (db: Database, job: Job): Promise<string[]> =>
    (await readValue<string[]>(db, keyOf(job))) ?? [];
  const takeCauses = async (job: Job): Promise<string[]> =>
    (await causesOf(store, job)).length === 0
      ? []
      : store.write(async (tx) => {
          const causes = await causesOf(tx, job);
          await writeValue(tx, keyOf(job), null);
          return causes;
        });

  return {
    async noteCauses(job) {
      const { requestIds = [] } = currentTrace() ?? {};
      if (requestIds.length === 0) return;
      await store.write(async (tx) =>
        writeValue(
          tx,
          keyOf(job),
          unique([...(await causesOf(tx, job)), ...requestIds]).slice(-MOST_REQUEST_IDS),
        ),
      );
    },
    async run(job, jobId, work) {
      const requestIds = isBatch(job) ? job.data.requestIds : await takeCauses(job);
      // Jobs that no request caused are mostly polls, which would flood the log.
      const level = requestIds.length > 0 ? 'info' : 'debug';
      await withTrace({ requestIds, jobId }, async () => {
        const started = performance.now();
        log[level]({ step: 'job-started', job: job.name }, `The job ${job.name} started.`);
        await work();
        const ms = Math.round(performance.now() - started);
        log[level]({ step: 'job-done', job: job.name, ms }, `The job ${job.name} is done.`);
      });
    },
  };
}
