import { startWorkerApp } from '@ledgerline/library';
import type { Library, RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { SheetSyncService } from './sheet-sync.service';

export function startSheetSyncWorker(library: Library, queue: JobQueue): Promise<RunningApp> {
  return startWorkerApp(library, queue, [SheetSyncService]);
}
