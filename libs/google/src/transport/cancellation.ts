import { setMaxListeners } from 'node:events';
import { GoogleError } from '../google-error';

export type Signals = readonly (AbortSignal | undefined)[];

export function cancelled(): GoogleError {
  return new GoogleError('cancelled', 'The request to Google was stopped before it finished. Run it again.');
}

export function throwIfCancelled(signals: Signals): void {
  if (signals.some((signal) => signal?.aborted)) throw cancelled();
}

/** Gives a function that stops listening. AbortSignal.any would leak on a signal that outlives many calls. */
export function onAbort(signals: Signals, listener: () => void): () => void {
  const given = signals.filter((signal) => signal !== undefined);
  for (const signal of given) {
    setMaxListeners(0, signal);
    signal.addEventListener('abort', listener);
  }
  return () => given.forEach((signal) => signal.removeEventListener('abort', listener));
}

/** Stops waiting when a signal fires. The work itself, which others may share, goes on. */
export function unlessCancelled<T>(work: Promise<T>, signals: Signals): Promise<T> {
  return new Promise((resolve, reject) => {
    const release = onAbort(signals, () => reject(cancelled()));
    work.then(resolve, reject).finally(release).catch(reject);
    throwIfCancelled(signals);
  });
}

export function pause(ms: number, signals: Signals): Promise<void> {
  return new Promise((resolve, reject) => {
    throwIfCancelled(signals);
    const timer = setTimeout(() => {
      release();
      resolve();
    }, ms);
    const release = onAbort(signals, () => {
      release();
      clearTimeout(timer);
      reject(cancelled());
    });
  });
}
