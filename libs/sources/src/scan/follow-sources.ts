import { isRetryDue } from '@ledgerline/domain';
import type { Source } from '@ledgerline/domain';
import { readSettings } from '@ledgerline/library';
import type { Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { loadHealth, loadSources, nextScan } from '@ledgerline/store';
import { queueScan, wakeScanner } from '../driver/scan-queue';

/** The periodic full scan, which finds whatever a watcher or the changes feed let slip. */
export async function scanEverything(library: Library, queue: JobQueue): Promise<void> {
  await scanWhole(library, queue, await loadSources(library.store));
}

/** Tries again the sources whose last scan fell short, and any scan whose job never reached the queue. */
export async function retryScans(library: Library, queue: JobQueue): Promise<void> {
  const { store } = library;
  if (await nextScan(store)) {
    await wakeScanner(queue);
    return;
  }
  const [settings, health] = await Promise.all([readSettings(store), loadHealth(store)]);
  const due = (await loadSources(store)).filter(({ id, kind }) => {
    const last = health.get(id);
    const periodMs = settings[kind === 'drive' ? 'drive.pollSeconds' : 'local.pollSeconds'] * 1000;
    return last && isRetryDue(last.failures, Date.now() - Date.parse(last.checkedAt), periodMs);
  });
  await scanWhole(library, queue, due);
}

async function scanWhole(library: Library, queue: JobQueue, sources: readonly Source[]): Promise<void> {
  const paused = sources.some((source) => source.kind === 'drive') && (await library.google.needsSignIn());
  const targets = sources
    .filter((source) => source.kind === 'local' || !paused)
    .map(({ id }) => ({ sourceId: id, paths: [''] }));
  if (targets.length > 0) await queueScan(library, queue, { actor: 'scanner', targets });
}
