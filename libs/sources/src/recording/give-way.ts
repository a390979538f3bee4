import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

/** Long enough for a writer in another process to find the lock free. */
const STEP_MS = 3;
/** However busy the server is, the scan gets its turn. */
const LONGEST_MS = 150;
const QUIET_UTILIZATION = 0.3;

/** Waits until the process has nothing else to do. A request needs many turns of the event loop, not just one. */
export async function giveWay(): Promise<void> {
  for (const until = performance.now() + LONGEST_MS; performance.now() < until;) {
    const before = performance.eventLoopUtilization();
    await sleep(STEP_MS);
    if (performance.eventLoopUtilization(before).utilization < QUIET_UTILIZATION) return;
  }
}
