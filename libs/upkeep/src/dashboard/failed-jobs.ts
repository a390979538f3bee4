import { JOB_HISTORY, jobKey, jobToRetry, notFound, type JobInfo } from '@ledgerline/domain';
import { forAdmins } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { stopScans } from '@ledgerline/sources';

export const listJobs = forAdmins(
  (_library, _caller, queue: JobQueue, filter: Parameters<JobQueue['list']>[0]) => queue.list(filter),
);

export const countJobs = forAdmins((_library, _caller, queue: JobQueue) => queue.counts());

export const listWorkers = forAdmins((_library, _caller, queue: JobQueue) => queue.workers());

export const cancelJob = forAdmins(async ({ store }, _caller, queue: JobQueue, id: string): Promise<void> => {
  const job = await queue.get(id);
  if (job?.name === 'scan.run' && (job.state === 'waiting' || job.state === 'running')) {
    await stopScans(store);
    await queue.cancel(id);
    return;
  }
  if (await queue.cancel(id)) return;
  throw notFound('No job with that id waits or runs. GET /api/jobs lists them.');
});

/** Gives the id of the job that takes the failed one's place. */
export const retryJob = forAdmins(async (_library, _caller, queue: JobQueue, id: string): Promise<string> => {
  const failed = await failedJob(queue, id);
  const jobId = await queue.enqueue(jobToRetry(failed));
  await forgetWithEarlier(queue, failed);
  return jobId;
});

export const dismissFailure = forAdmins(
  async (_library, _caller, queue: JobQueue, id: string): Promise<void> => {
    await forgetWithEarlier(queue, await failedJob(queue, id));
  },
);

async function failedJob(queue: JobQueue, id: string): Promise<JobInfo> {
  const job = await queue.get(id);
  if (job?.state === 'failed') return job;
  throw notFound('No failed job has that id. It may have been tried again already.');
}

/** A scheduled job fails again at each turn, and its earlier failures say nothing more. */
async function forgetWithEarlier(queue: JobQueue, failed: JobInfo): Promise<void> {
  for (const job of await queue.list({ queue: failed.queue, state: 'failed', limit: JOB_HISTORY })) {
    if (jobKey(job) === jobKey(failed) && job.createdAt <= failed.createdAt)
      await queue.forgetFailure(job.id);
  }
}
