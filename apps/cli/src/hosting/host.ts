import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { invalid, type Logger } from '@ledgerline/domain';
import {
  currentTrace,
  hostLibrary,
  openLibrary,
  openQueue,
  readConfig,
  startRelay,
} from '@ledgerline/library';
import type { Config, Library, RunningApp } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { startScannerWorker } from '@ledgerline/scanner-worker';
import { startSheetSyncWorker } from '@ledgerline/sheet-sync-worker';
import { startTranscoderWorker } from '@ledgerline/transcoder-worker';
import { pino } from 'pino';
import { onStopSignal } from '../terminal/input';
import { tell } from '../terminal/output';
import { returnSpareMemory } from './spare-memory';

export interface Hosting {
  library: Library;
  queue: JobQueue;
  /** Stops the app when the process is told to stop. */
  keep: (app: RunningApp) => void;
}

/** Opens the library and its queue, lets `start` begin its apps, and runs them until SIGTERM or SIGINT. */
export async function hostUntilStopped(
  config: Config,
  start: (hosting: Hosting) => Promise<void>,
): Promise<void> {
  const stop = onStopSignal();
  const library = await openLibrary(config, createLogger());
  try {
    await hostLibrary(library, () => host(library, stop, start));
  } finally {
    await library.close();
  }
}

async function host(
  library: Library,
  stop: AbortSignal,
  start: (hosting: Hosting) => Promise<void>,
): Promise<void> {
  const apps: RunningApp[] = [];
  let queue: JobQueue | undefined;
  try {
    // A mistyped credentials file is better heard of now than at the first sync.
    if (library.config.googleCredentialsFile !== null) await library.google.connect();
    queue = await openQueue(library);
    await start({ library, queue, keep: (app) => apps.push(app) });
    apps.push(startRelay(library, queue), returnSpareMemory());
    if (!stop.aborted) await once(stop, 'abort');
  } finally {
    // The jobs are aborted first, so that they do not take Google's cut-off requests for an outage.
    const closing = Promise.allSettled(apps.map((app) => app.close()));
    await nextTurn();
    library.google.close();
    await closing;
    await queue?.close();
  }
}

/** JSON lines for a log collector; plain lines for a person at a terminal. */
function createLogger(): Logger {
  const level = process.env['LEDGERLINE_DEBUG'] ? 'debug' : 'info';
  if (!process.stderr.isTTY) return pino({ level, mixin: () => ({ ...currentTrace() }) }, process.stderr);
  const plain = (line: string): void => {
    const { time, msg, step } = JSON.parse(line) as { time: number; msg: string; step?: string };
    // The steps of each request and job are for tracing, and would bury the rest.
    if (step === undefined || level === 'debug') tell(`${new Date(time).toTimeString().slice(0, 8)} ${msg}`);
  };
  return pino({ level }, { write: plain });
}

export const WORKERS = {
  scanner: startScannerWorker,
  'sheet-sync': startSheetSyncWorker,
  transcoder: startTranscoderWorker,
} satisfies Record<string, (library: Library, queue: JobQueue) => Promise<RunningApp>>;

export type WorkerName = keyof typeof WORKERS;

export function runWorker(name: WorkerName): Promise<void> {
  const config = readConfig(process.env);
  if (config.redisUrl === null) {
    throw invalid(
      'A worker on its own needs REDIS_URL. Set it, or run "ledgerline serve", which includes the workers.',
    );
  }
  return hostUntilStopped(config, async ({ library, queue, keep }) => {
    keep(await WORKERS[name](library, queue));
    tell(`The ${name} worker is running.`);
  });
}
