import { performance } from 'node:perf_hooks';
import { setFlagsFromString } from 'node:v8';
import type { RunningApp } from '@ledgerline/library';

const LOOK_EVERY_MS = 4000;
/** The share of the time that the event loop works, below which the process counts as idle. */
const IDLE_UTILIZATION = 0.05;
const WORTH_RETURNING_BYTES = 16 * 2 ** 20;

/** V8 keeps for minutes the heap that a scan made it grow. This gives it back once the process is idle. */
export function returnSpareMemory(): RunningApp {
  // It would also let the heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=50');
  let lastLook = performance.eventLoopUtilization();
  let settledBytes = process.memoryUsage.rss();
  const look = async (): Promise<void> => {
    const { utilization } = performance.eventLoopUtilization(lastLook);
    lastLook = performance.eventLoopUtilization();
    const bytes = process.memoryUsage.rss();
    settledBytes = Math.min(settledBytes, bytes);
    if (utilization > IDLE_UTILIZATION || bytes - settledBytes < WORTH_RETURNING_BYTES) return;
    settledBytes = bytes;
    await collectGarbage();
  };
  // Node may be built without its inspector, and the memory then goes back in V8's own time.
  const timer = setInterval(() => void look().catch(() => undefined), LOOK_EVERY_MS).unref();
  return { close: () => Promise.resolve(clearInterval(timer)) };
}

/** Unlike `gc()`, this also shrinks the heap. The session is within the process, and opens no port. */
async function collectGarbage(): Promise<void> {
  const session = new (await import('node:inspector/promises')).Session();
  session.connect();
  try {
    await session.post('HeapProfiler.collectGarbage');
  } finally {
    setImmediate(() => session.disconnect());
  }
}
