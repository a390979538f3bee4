import { LedgerlineError, messageWithHint, SHEET_SYNC_DELAY_MS } from '@ledgerline/domain';
import { BackgroundService, JOB_QUEUE, LIBRARY, startWorker, startWorkerApp } from '@ledgerline/library';
import type { JobQueue, Library, RunningApp } from '@ledgerline/library';
import { pollSheet, sheetSchedules, syncSheetInBackground, type SyncResult } from '@ledgerline/sheet';
import { Inject, Injectable } from '@nestjs/common';

@Injectable()
class SheetSyncService extends BackgroundService {
  private lastPollFailure: string | null = null;
  private lastHeld = 0;

  constructor(
    @Inject(LIBRARY) private readonly library: Library,
    @Inject(JOB_QUEUE) private readonly queue: JobQueue,
  ) {
    super();
  }

  protected start(): RunningApp {
    const { library, queue } = this;
    return startWorker(library, queue, {
      queueName: 'sheet-sync',
      handlers: {
        // Equal jobs are one job, so all the batches of a burst share a sync.
        'sheet.events': () =>
          queue.enqueue({ name: 'sheet.sync', data: {} }, { delayMs: SHEET_SYNC_DELAY_MS }),
        'sheet.sync': async (_, { signal }) => this.logChanges(await syncSheetInBackground(library, signal)),
        'sheet.poll': (_, { signal }) => this.poll(signal),
      },
      schedules: (settings) => sheetSchedules(library, settings),
    });
  }

  /** A failed poll is not retried, since the next one follows soon. A lasting failure is logged once. */
  private async poll(signal: AbortSignal): Promise<void> {
    try {
      this.logChanges(await pollSheet(this.library, signal));
      this.lastPollFailure = null;
    } catch (error) {
      if (!(error instanceof LedgerlineError) || signal.aborted) throw error;
      if (error.message !== this.lastPollFailure)
        this.library.log.warn({}, `The Sheet is not being synced. ${messageWithHint(error)}`);
      this.lastPollFailure = error.message;
    }
  }

  private logChanges(result: SyncResult | null): void {
    if (!result) return;
    const { foldersAdded, tracksAdded, tracksUpdated, rowsAdded, rowsUpdated, rowsRemoved, conflicts } =
      result;
    const counts = {
      foldersAdded,
      tracksAdded,
      tracksUpdated,
      rowsAdded,
      rowsUpdated,
      rowsRemoved,
      conflicts,
    };
    if (result.held > this.lastHeld)
      this.library.log.warn({ held: result.held }, 'A change in the Sheet looks like a slip, and is held.');
    this.lastHeld = result.held;
    const changes = Object.entries(counts).filter(([, count]) => count > 0);
    if (changes.length === 0) return;
    const details = { ...Object.fromEntries(changes), ...(result.batch && { batch: result.batch }) };
    this.library.log.info(details, 'Synced the Sheet.');
  }
}

export function startSheetSyncWorker(library: Library, queue: JobQueue): Promise<RunningApp> {
  return startWorkerApp(library, queue, [SheetSyncService]);
}
