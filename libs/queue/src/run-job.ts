import { conflict, invalid, MAX_ATTEMPTS, messageWithHint, settle, unavailable } from '@ledgerline/domain';
import type { JobClaim, JobProgress, Outcome, Settlement } from '@ledgerline/domain';
import type { JobContext, QueueOptions } from './job-queue';
import { errorDetails, pause } from './loop';

const CHECK_MS = 500;

type Handler = (data: never, context: JobContext) => Promise<unknown>;

export interface WorkerOptions extends QueueOptions {
  handlers: Readonly<Record<string, Handler>>;
  concurrency: number;
}

type Attempt = Omit<JobClaim, 'finish'>;

/** Runs a job's handler once, passing cancellation in and progress out. Never throws. */
export async function attemptJob(
  claim: Attempt,
  { handlers, tracer }: WorkerOptions,
  stopping: AbortSignal,
): Promise<Outcome> {
  const abort = new AbortController();
  const ended = new AbortController();
  const stop = (): void => abort.abort(unavailable('The worker is stopping.'));
  let unsaved: JobProgress | null = null;
  let cancelled = false;

  const check = async (): Promise<void> => {
    const progress = unsaved;
    unsaved = null;
    // An outage of the queue is no reason to stop the work.
    const verdict = await claim.check(progress).catch(() => 'carry-on');
    cancelled ||= verdict === 'cancelled';
    if (verdict !== 'carry-on') abort.abort(conflict(`The job was ${verdict}.`));
  };
  const watch = async (): Promise<void> => {
    for (await pause(CHECK_MS, ended.signal); !ended.signal.aborted; await pause(CHECK_MS, ended.signal))
      await check();
    if (unsaved) await check();
  };

  stopping.addEventListener('abort', stop);
  await check();
  const watching = watch();
  try {
    stopping.throwIfAborted();
    abort.signal.throwIfAborted();
    const progress = (latest: JobProgress): void => void (unsaved = latest);
    const work = (): Promise<unknown> =>
      handlerFor(claim, handlers)(claim.job.data as never, {
        jobId: claim.id,
        signal: abort.signal,
        progress,
      });
    await (tracer ? tracer.run(claim.job, claim.id, work) : work());
    // A handler that returns once it is aborted may have left work undone.
    abort.signal.throwIfAborted();
    return { kind: 'done' };
  } catch (error) {
    if (cancelled) return { kind: 'cancelled' };
    return stopping.aborted ? { kind: 'interrupted' } : { kind: 'failed', error };
  } finally {
    stopping.removeEventListener('abort', stop);
    ended.abort();
    await watching;
  }
}

function handlerFor({ job, failures }: Attempt, handlers: WorkerOptions['handlers']): Handler {
  if (failures >= MAX_ATTEMPTS) {
    throw invalid('The process died each time that it ran this job. See its log for the cause.');
  }
  const handler = handlers[job.name];
  if (handler) return handler;
  throw invalid(`This release has no job ${job.name}. Run one release in all processes.`);
}

/** Decides what becomes of the job, and logs a failure. */
export function conclude(
  { id, job, failures }: Attempt,
  outcome: Outcome,
  againAt: number | null,
  { retryBaseMs, log }: QueueOptions,
): Settlement {
  const settled = settle(outcome, { failures, againAt, now: Date.now(), retryBaseMs });
  if (outcome.kind === 'failed') {
    const details = { jobId: id, attempt: failures + 1, ...errorDetails(outcome.error) };
    const cause = messageWithHint(outcome.error);
    if (settled.state === 'failed') log.error(details, `The job ${job.name} failed: ${cause}`);
    else log.warn(details, `The job ${job.name} failed, and will run again: ${cause}`);
  }
  return settled;
}
