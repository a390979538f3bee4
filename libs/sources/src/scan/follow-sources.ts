import { isRetryDue, READER_VERSION, SOURCE_KINDS, type ScanTarget, type Source } from '@ledgerline/domain';
import { readSettings, together, type Library, type RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import {
  loadHealth,
  loadSources,
  nextScan,
  readValue,
  sourcesWithOutdatedFiles,
  writeValue,
} from '@ledgerline/store';
import { queueRoutineScan, wakeScanner } from '../driver/scan-queue';
import type { SourceDriver } from '../driver/source-driver';
import { driverOf } from '../drivers';

const drivers = (): SourceDriver[] => SOURCE_KINDS.map((kind) => driverOf({ kind }));

export function watchSources(library: Library, queue: JobQueue): RunningApp {
  return together(...drivers().map((driver) => driver.watch?.(library, queue)));
}

export async function pollSources(library: Library, queue: JobQueue, signal: AbortSignal): Promise<void> {
  await retryScans(library, queue);
  for (const driver of drivers()) await driver.poll?.(library, queue, signal);
}

/** The periodic full scan, which finds whatever a watcher or the changes feed let slip. */
export async function scanEverything(library: Library, queue: JobQueue): Promise<void> {
  await scanWhole(library, queue, await loadSources(library.store));
}

const REREADING_KEY = 'scan.reader-version';

/** Once for each version of the reader. Any later scan reads what this one leaves. */
export async function askForRereading(library: Library, queue: JobQueue): Promise<void> {
  const { store } = library;
  if ((await readValue<number>(store, REREADING_KEY)) === READER_VERSION) return;
  const ids = await sourcesWithOutdatedFiles(store);
  await scanWhole(
    library,
    queue,
    (await loadSources(store)).filter(({ id }) => ids.includes(id)),
  );
  await store.write((tx) => writeValue(tx, REREADING_KEY, READER_VERSION));
}

/** Tries again the sources whose last scan fell short, and any scan whose job never reached the queue. */
async function retryScans(library: Library, queue: JobQueue): Promise<void> {
  const { store } = library;
  if (await nextScan(store)) {
    await wakeScanner(queue);
    return;
  }
  const [settings, health] = await Promise.all([readSettings(store), loadHealth(store)]);
  const due = (await loadSources(store)).filter(({ id, kind }) => {
    const last = health.get(id);
    const periodMs = driverOf({ kind }).retrySeconds(settings) * 1000;
    return last && isRetryDue(last.failures, Date.now() - Date.parse(last.checkedAt), periodMs);
  });
  await scanWhole(library, queue, due);
}

async function scanWhole(library: Library, queue: JobQueue, sources: readonly Source[]): Promise<void> {
  const targets: ScanTarget[] = [];
  for (const source of sources) {
    if (!(await driverOf(source).isPaused?.(library))) targets.push({ sourceId: source.id, paths: [''] });
  }
  if (targets.length > 0) await queueRoutineScan(library, queue, targets);
}
