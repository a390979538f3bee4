import { mergeTargets, messageOf, SCAN_STOPPED, type ScanRequest, type ScanTarget } from '@ledgerline/domain';
import type { JobQueue, Library } from '@ledgerline/library';
import {
  joinWaitingScan,
  loadHealth,
  withLease,
  type Database,
  type LeaseOptions,
  type Store,
} from '@ledgerline/store';

export const SCAN_LEASE = 'scan';

/** One scan at a time in all processes: two at once could each add the same new file. */
export function withScanLease<T>(
  store: Store,
  options: LeaseOptions,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return withLease(store, SCAN_LEASE, options, work);
}

/** Long enough for a burst of requests to become one scan. */
export const GATHERING_MS = 1000;

/** The request is durable once it is stored; the job only wakes a worker. */
export async function queueScan(
  library: Library,
  queue: JobQueue,
  request: ScanRequest,
  delayMs = GATHERING_MS,
): Promise<string> {
  const id = await library.store.write((tx) =>
    joinWaitingScan(tx, { ...request, targets: mergeTargets(request.targets) }),
  );
  await wakeScanner(queue, delayMs).catch((error: unknown) =>
    library.log.warn({}, `A scan waits for the queue: ${messageOf(error)}`),
  );
  return id;
}

/** A scan that no person asked for. */
export async function queueRoutineScan(
  library: Library,
  queue: JobQueue,
  wanted: readonly ScanTarget[],
): Promise<void> {
  const targets = await withoutStopped(library.store, wanted);
  if (targets.length > 0) await queueScan(library, queue, { actor: 'scanner', targets });
}

/** A source whose scan was stopped still follows single changes, but is not walked again unasked. */
export async function withoutStopped(db: Database, targets: readonly ScanTarget[]): Promise<ScanTarget[]> {
  const health = await loadHealth(db);
  return targets.filter(
    ({ sourceId, paths }) => !paths.includes('') || health.get(sourceId)?.message !== SCAN_STOPPED,
  );
}

export function wakeScanner(queue: JobQueue, delayMs = GATHERING_MS): Promise<string> {
  return queue.enqueue({ name: 'scan.run', data: {} }, { delayMs });
}
