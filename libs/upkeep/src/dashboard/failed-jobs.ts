import { JOB_HISTORY, jobKey, LedgerlineError } from '@ledgerline/domain';
import type { JobInfo } from '@ledgerline/domain';
import type { JobQueue } from '@ledgerline/queue';

/** Gives the id of the job that takes the failed one's place. */
export async function retryJob(queue: JobQueue, id: string): Promise<string> {
  const failed = await failedJob(queue, id);
  const jobId = await queue.enqueue(failed);
  await forgetWithEarlier(queue, failed);
  return jobId;
}

export async function dismissFailure(queue: JobQueue, id: string): Promise<void> {
  await forgetWithEarlier(queue, await failedJob(queue, id));
}

async function failedJob(queue: JobQueue, id: string): Promise<JobInfo> {
  const job = await queue.get(id);
  if (job?.state === 'failed') return job;
  throw new LedgerlineError('not-found', 'No failed job has that id. It may have been tried again already.');
}

/** A scheduled job fails again at each turn, and its earlier failures say nothing more. */
async function forgetWithEarlier(queue: JobQueue, failed: JobInfo): Promise<void> {
  for (const job of await queue.list({ queue: failed.queue, state: 'failed', limit: JOB_HISTORY })) {
    if (jobKey(job) === jobKey(failed) && job.createdAt <= failed.createdAt)
      await queue.forgetFailure(job.id);
  }
}
