import { availableParallelism } from 'node:os';
import { BackgroundService, JOB_QUEUE, LIBRARY, startWorker } from '@ledgerline/library';
import type { Library, RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { deviceJobHandlers, followDevices } from '@ledgerline/transfer';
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
    const { library, queue } = this;
    const handlers = deviceJobHandlers(library, queue);
    const parts = [
      followDevices(library, queue),
      startWorker(library, queue, { queueName: 'transcode', handlers, concurrency: availableParallelism() }),
    ];
    return { close: async () => void (await Promise.all(parts.map((part) => part.close()))) };
  }
}
