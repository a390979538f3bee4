import { BackgroundService, followLocalSources, JOB_QUEUE, LIBRARY } from '@ledgerline/library';
import type { JobQueue, Library, RunningApp } from '@ledgerline/library';
import { Inject, Injectable } from '@nestjs/common';

@Injectable()
export class WatcherService extends BackgroundService {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
  ) {
    super();
  }

  protected start(): RunningApp {
    return followLocalSources(this.library, this.queue);
  }
}
