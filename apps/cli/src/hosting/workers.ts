import { invalid } from '@ledgerline/domain';
import { readConfig } from '@ledgerline/library';
import type { Library, RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { startScannerWorker } from '@ledgerline/scanner-worker';
import { startSheetSyncWorker } from '@ledgerline/sheet-sync-worker';
import { startTranscoderWorker } from '@ledgerline/transcoder-worker';
import { tell } from '../terminal/output';
import { hostUntilStopped } from './host';

export const WORKERS = {
  scanner: startScannerWorker,
  'sheet-sync': startSheetSyncWorker,
  transcoder: startTranscoderWorker,
} satisfies Record<string, (library: Library, queue: JobQueue) => Promise<RunningApp>>;

export type WorkerName = keyof typeof WORKERS;

export function runWorker(name: WorkerName): Promise<void> {
  const config = readConfig(process.env);
  if (config.redisUrl === null) {
    throw invalid(
      'A worker on its own needs REDIS_URL. Set it, or run "ledgerline serve", which includes the workers.',
    );
  }
  return hostUntilStopped(config, async ({ library, queue, keep }) => {
    keep(await WORKERS[name](library, queue));
    tell(`The ${name} worker is running.`);
  });
}
