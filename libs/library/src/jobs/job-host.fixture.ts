import { FOLLOWERS, newBatch, newId, QUEUE_NAMES, SILENT_LOGGER, sourceStream } from '@ledgerline/domain';
import type { EventBatch, JobName, LibraryEvent, QueuedEvent, QueueName } from '@ledgerline/domain';
import type { Handlers, JobQueue } from '@ledgerline/queue';
import { appendEvents, currentTrace, Store } from '@ledgerline/store';
import { tempFolder } from '@ledgerline/testing';
import { readConfig, type Environment } from '../config/config';
import type { RunningApp } from './background';
import { openQueue, type JobHost } from './open-queue';
import { startRelay } from './relay';
import { startWorker, type WorkerPlan } from './worker';

/** What one process would have open, with handlers that note their runs. */
export class TestHost {
  readonly ran: JobName[] = [];
  readonly received: Record<QueueName, QueuedEvent[]> = { scan: [], 'sheet-sync': [], transcode: [] };
  readonly requestIds: string[] = [];
  private readonly running: RunningApp[] = [];

  private constructor(
    readonly library: JobHost,
    readonly queue: JobQueue,
    readonly warnings: readonly string[],
  ) {}

  static async open(env: Environment): Promise<TestHost> {
    const config = readConfig({ LEDGERLINE_DATA: tempFolder(), LEDGERLINE_RETRY_BASE_MS: '10', ...env });
    const warnings: string[] = [];
    const log = { ...SILENT_LOGGER, warn: (_: unknown, message: string) => void warnings.push(message) };
    const library = { config, log, store: await Store.open(config.databaseUrl) };
    return new TestHost(library, await openQueue(library), warnings);
  }

  startRelay(): void {
    this.running.push(startRelay(this.library, this.queue));
  }

  startWorker(schedules?: WorkerPlan<'scan'>['schedules']): void {
    const note = (name: JobName) => () => Promise.resolve(this.ran.push(name));
    const handlers = {
      'scan.events': note('scan.events'),
      'scan.run': note('scan.run'),
      'scan.everything': note('scan.everything'),
      'scan.poll-drive': note('scan.poll-drive'),
      'backup.run': note('backup.run'),
      'podcasts.refresh': note('podcasts.refresh'),
      'scrobbles.send': note('scrobbles.send'),
    };
    this.running.push(startWorker(this.library, this.queue, { queueName: 'scan', handlers, schedules }));
  }

  /** Starts a worker on each queue that notes the events that it receives, and whom it works for. */
  startFollowers(): void {
    for (const name of QUEUE_NAMES) {
      const { batchJob, catchUp } = FOLLOWERS[name];
      const handlers = {
        [catchUp.job.name]: () => Promise.resolve(this.ran.push(catchUp.job.name)),
        [batchJob]: ({ events }: EventBatch) => {
          this.requestIds.push(...(currentTrace()?.requestIds ?? []));
          return Promise.resolve(this.received[name].push(...events));
        },
      };
      this.queue.work(name, handlers as unknown as Handlers<QueueName>, 1);
    }
  }

  /** Appends the events to a new stream, and gives them as they travel. */
  async append(stream: string, events: readonly LibraryEvent[]): Promise<QueuedEvent[]> {
    const recorded = await this.library.store.write((tx) =>
      appendEvents(tx, newBatch('scanner'), [{ stream, expectedVersion: 0, events }]),
    );
    return recorded.map(({ type, position }) => ({ type, position, stream }));
  }

  /** Gives the event's position. */
  async addSource(): Promise<number | undefined> {
    const id = newId();
    const data = { id, kind: 'local', name: id, root: `/${id}` } as const;
    return (await this.append(sourceStream(id), [{ type: 'SourceAdded', data }]))[0]?.position;
  }

  async waiting(): Promise<JobName[]> {
    return (await this.queue.list({ state: 'waiting', limit: 100 })).map((job) => job.name).sort();
  }

  async close(): Promise<void> {
    await Promise.all(this.running.map((app) => app.close()));
    await this.queue.close();
    await this.library.store.close();
  }
}
