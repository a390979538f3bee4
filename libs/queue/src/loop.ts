import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { backoffMs, LedgerlineError, messageWithHint, newId } from '@ledgerline/domain';
import type { QueueName, WorkerRoster } from '@ledgerline/domain';
import type { QueueOptions } from './job-queue';

/** Short enough that work resumes soon after an outage. */
const MOST_DOUBLINGS = 3;
const ANNOUNCE_MS = 10_000;

/** Waits, but no longer than until `signal` aborts. Never throws. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(Math.max(0, ms), undefined, { signal }).catch(() => undefined);
}

/** Calls `step` until `signal` aborts. After an error it backs off, and logs a repeated error only once. */
export async function runLoop(
  description: string,
  { retryBaseMs, log }: QueueOptions,
  signal: AbortSignal,
  step: () => Promise<void>,
): Promise<void> {
  let failures = 0;
  let lastMessage: string | null = null;
  while (!signal.aborted) {
    try {
      await step();
      [failures, lastMessage] = [0, null];
    } catch (error) {
      if (signal.aborted) return;
      const message = messageWithHint(error);
      if (message !== lastMessage)
        log.warn(errorDetails(error), `${description} failed, and will carry on: ${message}`);
      [failures, lastMessage] = [failures + 1, message];
      await pause(backoffMs(Math.min(failures, MOST_DOUBLINGS), retryBaseMs), signal);
    }
  }
}

/** Only an error that nobody foresaw needs its stack in the log. */
export function errorDetails(error: unknown): { stack?: string } {
  return error instanceof Error && !(error instanceof LedgerlineError) ? { stack: error.stack } : {};
}

/** Keeps a worker on the roster until `stopping` aborts. Never throws: an outage only lets the entry lapse. */
export async function stayOnRoster(
  roster: WorkerRoster,
  queue: QueueName,
  stopping: AbortSignal,
): Promise<void> {
  const worker = { id: newId(), queue, host: hostname(), pid: process.pid };
  while (!stopping.aborted) {
    await roster.announce(worker).catch(() => undefined);
    await pause(ANNOUNCE_MS, stopping);
  }
  await roster.withdraw(worker).catch(() => undefined);
}
