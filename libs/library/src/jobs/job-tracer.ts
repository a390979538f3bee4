import { jobKey, unique } from '@ledgerline/domain';
import type { Job } from '@ledgerline/domain';
import type { JobTracer } from '@ledgerline/queue';
import { currentTrace, readValue, withTrace, writeValue } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import type { Library } from '../library';

const MOST_CAUSES = 20;

/** Equal jobs become one, so the requests behind them wait in the database, and not in the job. */
export function jobTracer({ store, log }: Pick<Library, 'store' | 'log'>): JobTracer {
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
        writeValue(tx, keyOf(job), unique([...(await causesOf(tx, job)), ...requestIds]).slice(-MOST_CAUSES)),
      );
    },
    async run(job, jobId, work) {
      const requestIds = await takeCauses(job);
      // The polls would drown the rest.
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
