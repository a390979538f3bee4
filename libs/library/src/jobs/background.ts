import { runLoop } from '@ledgerline/queue';
import type { Library } from '../library';

export { pause } from '@ledgerline/queue';

/** Something that runs in the background. `close` resolves once it has stopped. */
export interface RunningApp {
  close(): Promise<void>;
}

/**
 * Calls `step` again and again until it is closed, so `step` must do its own waiting, as with `pause`.
 * An error is logged as "`description` failed", and the loop backs off and carries on.
 */
export function startLoop(
  { config, log }: Pick<Library, 'config' | 'log'>,
  description: string,
  step: (signal: AbortSignal) => Promise<void>,
): RunningApp {
  const stopping = new AbortController();
  const { signal } = stopping;
  const loop = runLoop(description, { retryBaseMs: config.retryBaseMs, log }, signal, () => step(signal));
  return {
    close: () => {
      stopping.abort();
      return loop;
    },
  };
}
