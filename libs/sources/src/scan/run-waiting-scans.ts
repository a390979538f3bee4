import { describeCounts, hintOf, messageOf, messageWithHint, Outage, SCAN_STOPPED } from '@ledgerline/domain';
import type { ScanRequest } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import type { JobContext } from '@ledgerline/queue';
import {
  finishScan,
  joinWaitingScan,
  loadHealth,
  loadSources,
  nextScan,
  saveHealth,
  startNextScan,
} from '@ledgerline/store';
import type { Database, ScanResult, Store } from '@ledgerline/store';
import { withScanLease } from '../driver/scan-queue';
import type { ScanCrew } from './scan-crew';
import { runScan } from './scan-run';

type Context = Pick<JobContext, 'signal' | 'progress'> & { crew?: ScanCrew };

/** The `scan.run` job: the scans that were asked for, and the first scan of each new source. */
export async function runWaitingScans(library: Library, context: Context): Promise<void> {
  const { store } = library;
  if (!(await nextScan(store)) && !(await firstScans(store))) return;
  await withScanLease(store, context, async (signal) => {
    await store.write(async (tx) => {
      const request = await firstScans(tx);
      if (request) await joinWaitingScan(tx, request);
    });
    // What is asked for after this point wakes a worker again, so the lease is not held for ever.
    for (let interrupted = true; interrupted;) {
      const scan = await store.write(startNextScan);
      if (!scan) return;
      const result = await attempt(library, scan.request, { ...context, signal });
      await store.write((tx) => finishScan(tx, scan.id, result));
      interrupted = scan.state === 'running';
    }
  });
}

/** Ends the scan under way and those that wait, which a worker would otherwise take for cut off, and resume. */
export function stopScans(store: Store): Promise<void> {
  return store.write(async (tx) => {
    const targets = (await firstScans(tx))?.targets ?? [];
    for (let scan = await nextScan(tx); scan; scan = await nextScan(tx)) {
      targets.push(...scan.request.targets);
      await finishScan(tx, scan.id, { counts: null, error: 'The scan was stopped.' });
    }
    const cause = { message: SCAN_STOPPED, hint: 'Run "ledgerline scan".' };
    for (const { id } of await loadSources(tx))
      if (targets.some(({ sourceId }) => sourceId === id)) await saveHealth(tx, id, 'incomplete', cause);
  });
}

async function firstScans(db: Database): Promise<ScanRequest | null> {
  const health = await loadHealth(db);
  const unscanned = (await loadSources(db)).filter((source) => !health.has(source.id));
  return unscanned.length > 0
    ? { actor: 'scanner', targets: unscanned.map(({ id }) => ({ sourceId: id, paths: [''] })) }
    : null;
}

async function attempt(
  library: Library,
  request: ScanRequest,
  { signal, progress, crew }: Context,
): Promise<ScanResult> {
  const { store, log } = library;
  try {
    const { counts, shortfalls } = await runScan(
      library,
      request,
      { crew, onProgress: (done, total) => progress({ done, total }) },
      signal,
    );
    const { unchanged: _unchanged, failed: _failed, ...changes } = counts;
    if (Object.values(changes).some(Boolean)) log.info({ ...counts }, `Scanned: ${describeCounts(counts)}.`);
    for (const shortfall of shortfalls) log.warn({}, messageWithHint(shortfall));
    return { counts, error: shortfalls.map(messageOf).join(' ') || null };
  } catch (error) {
    signal.throwIfAborted();
    // The scan stays unfinished, and the job's next attempt takes it up.
    if (error instanceof Outage) throw error;
    // Its sources are marked for another try, so a scan that always fails does not hold up the next one.
    const cause = { message: `The scan failed: ${messageOf(error)}`, hint: hintOf(error) };
    log.error({ stack: error instanceof Error ? error.stack : undefined }, messageWithHint(cause));
    await store.write(async (tx) => {
      for (const { sourceId } of request.targets) await saveHealth(tx, sourceId, 'incomplete', cause);
    });
    return { counts: null, error: cause.message };
  }
}
