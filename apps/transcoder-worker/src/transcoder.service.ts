import { BackgroundService, JOB_QUEUE, LIBRARY, startWorker } from '@ledgerline/library';
import type { JobQueue, Library, RunningApp } from '@ledgerline/library';
import { Inject, Injectable } from '@nestjs/common';

@Injectable()
export class TranscoderService extends BackgroundService {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
  ) {
    super();
  }

  protected start(): RunningApp {
    return startWorker(this.library, this.queue, { queueName: 'transcode', handlers: {} });
  }
}
