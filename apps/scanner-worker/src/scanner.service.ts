import {
  BackgroundService,
  backupSchedules,
  JOB_QUEUE,
  LIBRARY,
  runScheduledBackup,
  startWorker,
} from '@ledgerline/library';
import type { Library, RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import {
  podcastSchedules,
  pollDrive,
  refreshPodcasts,
  retryScans,
  runWaitingScans,
  ScanCrew,
  scanEverything,
} from '@ledgerline/sources';
import { Inject, Injectable } from '@nestjs/common';

@Injectable()
export class ScannerService extends BackgroundService {
  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
  ) {
    super();
  }

  protected start(): RunningApp {
    const { library, queue } = this;
    // The embedded runner's workers are all in one process, so it has nobody to share a scan with.
    const crew = library.config.redisUrl === null ? undefined : new ScanCrew(library, queue);
    const helping = crew?.startHelping();
    const worker = startWorker(library, queue, {
      queueName: 'scan',
      handlers: {
        'scan.run': (_, context) => runWaitingScans(library, { ...context, crew }),
        'scan.everything': () => scanEverything(library, queue),
        'podcasts.refresh': (_, { signal }) => refreshPodcasts(library, signal),
        'backup.run': (_, { signal }) => runScheduledBackup(library, signal),
        'scan.poll-drive': async (_, { signal }) => {
          await retryScans(library, queue);
          await pollDrive(library, queue, signal);
        },
      },
      schedules: (settings) => [
        { job: { name: 'scan.everything', data: {} }, everyMs: settings['scan.everyMinutes'] * 60_000 },
        { job: { name: 'scan.poll-drive', data: {} }, everyMs: settings['drive.pollSeconds'] * 1000 },
        ...podcastSchedules(settings),
        ...backupSchedules(settings),
      ],
    });
    return { close: async () => void (await Promise.all([helping?.close(), worker.close()])) };
  }
}
