import { hostname } from 'node:os';
import { LedgerlineError } from '@ledgerline/domain';
import type { QueueName } from '@ledgerline/domain';
import { openQueue } from '@ledgerline/library';
import { listWorkers } from '@ledgerline/upkeep';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import type { WorkerName } from './workers';

const QUEUE_OF_WORKER: Record<WorkerName, QueueName> = {
  scanner: 'scan',
  'sheet-sync': 'sheet-sync',
  transcoder: 'transcode',
};

/** A worker has no port to ask, so its health is that it still reports to the queue. */
export function checkWorker(command: Command, name: WorkerName): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    const queue = await openQueue(library);
    const workers = await listWorkers(library, caller, queue).finally(() => queue.close());
    const own = workers.find((one) => one.queue === QUEUE_OF_WORKER[name] && one.host === hostname());
    if (!own) {
      throw new LedgerlineError(
        'unavailable',
        `No ${name} worker runs on this machine. See its log, or start one.`,
      );
    }
    await answer(own, ({ pid }) => [`The ${name} worker is running, as process ${pid}.`]);
  });
}
