import { hostname } from 'node:os';
import { messageWithHint, unavailable, type QueueName } from '@ledgerline/domain';
import { openQueue, readConfig } from '@ledgerline/library';
import { diagnose, listWorkers } from '@ledgerline/upkeep';
import { action } from '../command-context';
import { oneLine, print, printLines } from '../terminal/output';
import type { WorkerName } from './host';

export async function doctor(json = false): Promise<void> {
  const checks = await diagnose(readConfig(process.env));
  const failed = checks.filter(({ state }) => state === 'failed').map(({ name }) => name);
  await (json
    ? print(`${JSON.stringify({ ok: failed.length === 0, checks }, null, 2)}\n`)
    : printLines(
        checks.map(
          (check) => `${check.state.padEnd(8)} ${check.name.padEnd(9)} ${oneLine(messageWithHint(check))}`,
        ),
      ));
  if (failed.length > 0) {
    throw unavailable(`Mend what is said of ${failed.join(' and ')}, and run this again.`);
  }
}

const QUEUE_OF_WORKER: Record<WorkerName, QueueName> = {
  scanner: 'scan',
  'sheet-sync': 'sheet-sync',
  transcoder: 'transcode',
};

/** A worker has no port to ask, so its health is that it still reports to the queue. */
export const checkWorker = action(async ({ library, caller, answer }, name: WorkerName) => {
  const queue = await openQueue(library);
  const workers = await listWorkers(library, caller, queue).finally(() => queue.close());
  const own = workers.find((one) => one.queue === QUEUE_OF_WORKER[name] && one.host === hostname());
  if (!own) {
    throw unavailable(`No ${name} worker runs on this machine. See its log, or start one.`);
  }
  await answer(own, ({ pid }) => [`The ${name} worker is running, as process ${pid}.`]);
});
