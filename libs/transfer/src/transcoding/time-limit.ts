import { LedgerlineError } from '@ledgerline/domain';

const BASE_MS = 5 * 60_000;
const ASSUMED_DURATION_MS = 60 * 60_000;
/** A timer with a longer delay would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface TimeLimit {
  name: string;
  durationMs?: number;
  timeoutMs?: number;
  signal?: AbortSignal;
}

/** Gives `work` a signal that aborts with the caller's, or when the time is up. */
export async function withTimeLimit(
  { name, durationMs = ASSUMED_DURATION_MS, timeoutMs = BASE_MS + 2 * durationMs, signal }: TimeLimit,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  signal?.throwIfAborted();
  const limited = new AbortController();
  const cancel = (): void => limited.abort(signal?.reason);
  const expire = (): void =>
    limited.abort(
      new LedgerlineError(
        'unavailable',
        `Encoding ${JSON.stringify(name)} timed out after ${timeoutMs / 1000} seconds. Check that it plays, and try again.`,
      ),
    );
  const timer = setTimeout(expire, Math.min(timeoutMs, LONGEST_TIMER_MS));
  signal?.addEventListener('abort', cancel);
  try {
    await work(limited.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
  }
}
