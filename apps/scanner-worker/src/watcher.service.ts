import { BackgroundService, JOB_QUEUE, LIBRARY } from '@ledgerline/library';
import type { Library, RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { followLocalSources } from '@ledgerline/sources';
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
