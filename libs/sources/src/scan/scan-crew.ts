import { chunks, LedgerlineError, messageOf, messageWithHint, newId } from '@ledgerline/domain';
import type { FileContent, ListedFile, Source } from '@ledgerline/domain';
import { helpWithTasks, leadTasks, startLoop } from '@ledgerline/library';
import type { Leading, Library, RunningApp } from '@ledgerline/library';
import { pause, type JobQueue } from '@ledgerline/queue';
import { dropSharedTasks, openSharedRun, type SharedRun } from '@ledgerline/store';
import pLimit from 'p-limit';
import { SCAN_LEASE } from '../driver/scan-queue';
import { SourceOffline, type FoundFile } from '../driver/source-reader';
import { driverOf } from '../drivers';
import { readFiles, type Reading } from './read-files';

/** Files are offered this many at a time, which keeps the write brief and lets a new worker join. */
const FILES_PER_RUN = 5000;
/** With two, one task is read while the other is committed. */
const LANES = 2;
/** In units of the retry base: half a second between looks for work, and five for a helper that is stuck. */
const [LOOK_UNITS, PATIENCE_UNITS] = [0.5, 5];
const SHORTEST_LOOK_MS = 20;

interface ReadTask {
  source: Source;
  files: ListedFile[];
}

/** One for each file of a task. The leader itself reads a file that has none. */
type Contents = (FileContent | null)[];

/**
 * A scanner worker's part in sharing a scan with the others. Helpers only read. The holder of the scan lease
 * alone ties files to tracks, records them, and calls a file unreadable.
 */
export class ScanCrew {
  private isLeading = false;
  /** A run whose files this worker cannot reach. */
  private declinedRunId: string | undefined;

  constructor(
    private readonly library: Library,
    private readonly queue: Pick<JobQueue, 'workers'>,
  ) {}

  /** Does what `readFiles` does, with the help of any other scanner workers. */
  async read(source: Source, files: readonly FoundFile[], reading: Reading): Promise<void> {
    if (files.length === 0) return;
    this.isLeading = true;
    try {
      await this.library.store.write((tx) => dropSharedTasks(tx, { work: SCAN_LEASE }));
      for (const some of chunks(files, FILES_PER_RUN)) {
        const batches = chunks(some, driverOf(source).filesPerTask);
        if (batches.length > LANES && (await this.hasOthers())) await this.lead(source, batches, reading);
        else await readFiles(some, reading);
      }
    } finally {
      this.isLeading = false;
    }
  }

  /** Helps with the scans that other workers lead. It looks in the database, so it needs nothing of Redis. */
  startHelping(): RunningApp {
    const { store, config } = this.library;
    return startLoop(this.library, 'Helping with a scan', async (signal) => {
      const run = await openSharedRun(store, SCAN_LEASE);
      if (run && !this.isLeading && run.runId !== this.declinedRunId) await this.help(run, signal);
      await pause(Math.max(SHORTEST_LOOK_MS, LOOK_UNITS * config.retryBaseMs), signal);
    });
  }

  private async hasOthers(): Promise<boolean> {
    const workers = await this.queue.workers().catch(() => []);
    return workers.filter(({ queue }) => queue === 'scan').length > 1;
  }

  private lead(source: Source, batches: readonly FoundFile[][], reading: Reading): Promise<void> {
    const { store, config } = this.library;
    const { reader, signal } = reading;
    const [inReadingTurn, inCommitTurn] = [pLimit(reader.concurrency), pLimit(1)];
    const leading: Leading<ReadTask, Contents> = {
      tasks: batches.map((batch) => ({ source, files: batch.map(({ file }) => file) })),
      lanes: LANES,
      patienceMs: PATIENCE_UNITS * config.retryBaseMs,
      perform: () => Promise.resolve([]),
      accept: (position, contents) => {
        const batch = batches[position] ?? [];
        const given = new Map(batch.map(({ file }, index) => [file, contents[index]]));
        const read = async (file: ListedFile): Promise<FileContent> =>
          given.get(file) ?? inReadingTurn(() => reader.read(file));
        return readFiles(batch, {
          ...reading,
          reader: { concurrency: reader.concurrency, read },
          commit: (files) => inCommitTurn(() => reading.commit(files)),
        });
      },
    };
    return leadTasks(store, { work: SCAN_LEASE, runId: newId() }, leading, signal);
  }

  private async help(run: SharedRun, signal: AbortSignal): Promise<void> {
    const { store, log } = this.library;
    let files = 0;
    const read = async (task: ReadTask, held: AbortSignal): Promise<Contents> => {
      const contents = await readTask(this.library, task, held);
      files += contents.filter(Boolean).length;
      return contents;
    };
    await helpWithTasks(store, run, read, signal).catch((error: unknown) => {
      if (signal.aborted || !(error instanceof LedgerlineError)) throw error;
      this.declinedRunId = run.runId;
      log.warn({}, `This worker leaves a scan to the others: ${messageWithHint(error)}`);
    });
    if (files > 0) log.info({ files }, `Read ${files} files for another worker's scan.`);
  }
}

/** Throws if no file can be read, as on a worker that lacks the folder or the sign-in to Google. */
async function readTask(
  library: Library,
  { source, files }: ReadTask,
  signal: AbortSignal,
): Promise<Contents> {
  const reader = driverOf(source).reader(library, source, [], signal);
  const failures: unknown[] = [];
  const read = async (file: ListedFile): Promise<FileContent> => {
    const outage = failures.find((failure) => failure instanceof SourceOffline);
    if (outage) throw outage;
    await reader.assertAsListed?.(file);
    return reader.read(file);
  };
  const contents = await pLimit(reader.concurrency).map(files, (file) =>
    read(file).catch((error: unknown) => {
      failures.push(error);
      return null;
    }),
  );
  if (failures.length < files.length) return contents;
  throw new SourceOffline(`it cannot read "${source.name}" (${messageOf(failures[0])}).`);
}
