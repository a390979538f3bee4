import { hostname } from 'node:os';
import { newId } from '@ledgerline/domain';
import type { QueueName, WorkerRoster } from '@ledgerline/domain';
import { pause } from './loop';

const ANNOUNCE_MS = 10_000;

/** Keeps a worker on the roster until `stopping` aborts. Never throws: an outage only lets the entry lapse. */
export async function stayOnRoster(
  roster: WorkerRoster,
  queue: QueueName,
  stopping: AbortSignal,
): Promise<void> {
  const worker = { id: newId(), queue, host: hostname(), pid: process.pid };
  while (!stopping.aborted) {
    await roster.announce(worker).catch(() => undefined);
    await pause(ANNOUNCE_MS, stopping);
  }
  await roster.withdraw(worker).catch(() => undefined);
}
