import {
  BackgroundService,
  backupSchedules,
  JOB_QUEUE,
  LIBRARY,
  runScheduledBackup,
  startWorker,
  startWorkerApp,
  together,
} from '@ledgerline/library';
import type { JobQueue, Library, RunningApp } from '@ledgerline/library';
import {
  askForRereading,
  podcastSchedules,
  pollSources,
  refreshPodcasts,
  runWaitingScans,
  ScanCrew,
  scanEverything,
  scrobbleSchedules,
  sendScrobbles,
  watchSources,
} from '@ledgerline/sources';
import { Inject, Injectable } from '@nestjs/common';

@Injectable()
class ScannerService extends BackgroundService {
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
        'scan.events': async ({ counts: { PlayRecorded: plays, ...ofSources } }) => {
          if (Object.keys(ofSources).length > 0) await queue.enqueue({ name: 'scan.run', data: {} });
          if (plays) for (const { job } of await scrobbleSchedules(library)) await queue.enqueue(job);
        },
        'scan.run': async (_, context) => {
          await askForRereading(library, queue);
          await runWaitingScans(library, { ...context, crew });
        },
        'scan.everything': () => scanEverything(library, queue),
        'podcasts.refresh': (_, { signal }) => refreshPodcasts(library, signal),
        'scrobbles.send': (_, { signal }) => sendScrobbles(library, signal),
        'backup.run': (_, { signal }) => runScheduledBackup(library, signal),
        'scan.poll-drive': (_, { signal }) => pollSources(library, queue, signal),
      },
      schedules: async (settings) => [
        { job: { name: 'scan.everything', data: {} }, everyMs: settings['scan.everyMinutes'] * 60_000 },
        { job: { name: 'scan.poll-drive', data: {} }, everyMs: settings['drive.pollSeconds'] * 1000 },
        ...podcastSchedules(settings),
        ...backupSchedules(settings),
        ...(await scrobbleSchedules(library)),
      ],
    });
    return together(helping, worker, watchSources(library, queue));
  }
}

export function startScannerWorker(library: Library, queue: JobQueue): Promise<RunningApp> {
  return startWorkerApp(library, queue, [ScannerService]);
}
