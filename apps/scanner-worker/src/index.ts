import { startWorkerApp } from '@ledgerline/library';
import type { Library, RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { ScannerService } from './scanner.service';
import { WatcherService } from './watcher.service';

export function startScannerWorker(library: Library, queue: JobQueue): Promise<RunningApp> {
  return startWorkerApp(library, queue, [ScannerService, WatcherService]);
}
