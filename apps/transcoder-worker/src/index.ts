import { startWorkerApp } from '@ledgerline/library';
import type { JobQueue, Library, RunningApp } from '@ledgerline/library';
import { TranscoderService } from './transcoder.service';

export function startTranscoderWorker(library: Library, queue: JobQueue): Promise<RunningApp> {
  return startWorkerApp(library, queue, [TranscoderService]);
}
