import { GoogleError } from '../google-error';
import { pause } from './cancellation';
import { DEFAULT_RETRY_BASE_MS, TIMED_OUT } from './exchange';
import type { ConnectionOptions } from './exchange';

/** Waits, in retry units. Those for a rate limit outlast the minute after which quotas refill. */
const WAITS = {
  rateLimit: [1, 2, 4, 8, 16, 32, 32],
  outage: [1, 2, 4, 8],
  silence: [1],
};

/** When each try is itself slow to fail, as with a dead name server, the tries stop after this long. */
const OUTAGE_PATIENCE_UNITS = 20;

/** The only retry layer. It repeats `attempt` after a passing fault, unless a write may have landed. */
export async function withRetries<T>(
  connection: ConnectionOptions,
  attempt: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const tries = { rateLimit: 0, outage: 0, silence: 0 };
  const unitMs = connection.retryBaseMs ?? DEFAULT_RETRY_BASE_MS;
  let giveUpAt: number | undefined;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      const trouble = passingTrouble(error);
      const units = trouble && WAITS[trouble][tries[trouble]++];
      if (!units) throw error;
      if (trouble !== 'rateLimit') {
        giveUpAt ??= Date.now() + OUTAGE_PATIENCE_UNITS * Math.max(unitMs, DEFAULT_RETRY_BASE_MS);
        if (Date.now() > giveUpAt) throw error;
      }
      await pause((units + Math.random()) * unitMs, [connection.signal, signal]);
    }
  }
}

function passingTrouble(error: unknown): keyof typeof WAITS | null {
  if (!(error instanceof GoogleError) || error.mayHaveLanded) return null;
  if (error.fault === 'rate-limited') return 'rateLimit';
  if (error.reason === TIMED_OUT) return 'silence';
  return error.fault === 'unavailable' || error.fault === 'bad-response' ? 'outage' : null;
}
