import { AsyncLocalStorage } from 'node:async_hooks';

/** What the work under way is being done for. It goes into each line that the work logs. */
export interface Trace {
  /** A job does the work of every request that called for it while it waited. */
  requestIds: readonly string[];
  jobId?: string;
}

const traces = new AsyncLocalStorage<Trace>();

export function withTrace<T>(trace: Trace, work: () => T): T {
  return traces.run(trace, work);
}

export function currentTrace(): Trace | undefined {
  return traces.getStore();
}
