import { availableParallelism } from 'node:os';
import {
  BackgroundService,
  JOB_QUEUE,
  LIBRARY,
  startWorker,
  startWorkerApp,
  together,
} from '@ledgerline/library';
import type { JobQueue, Library, RunningApp } from '@ledgerline/library';
import { deviceJobHandlers, followDevices } from '@ledgerline/transfer';
import { Inject, Injectable } from '@nestjs/common';

@Injectable()
class TranscoderService extends BackgroundService {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
  ) {
    super();
  }

  protected start(): RunningApp {
    const { library, queue } = this;
    const handlers = deviceJobHandlers(library, queue);
    return together(
      followDevices(library, queue),
      startWorker(library, queue, { queueName: 'transcode', handlers, concurrency: availableParallelism() }),
    );
  }
}

export function startTranscoderWorker(library: Library, queue: JobQueue): Promise<RunningApp> {
  return startWorkerApp(library, queue, [TranscoderService]);
}
