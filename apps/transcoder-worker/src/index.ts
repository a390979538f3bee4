import { startWorkerApp } from '@ledgerline/library';
import type { Library, RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { TranscoderService } from './transcoder.service';

export function startTranscoderWorker(library: Library, queue: JobQueue): Promise<RunningApp> {
  return startWorkerApp(library, queue, [TranscoderService]);
}
