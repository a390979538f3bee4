import { concernsDevices, LedgerlineError, messageOf } from '@ledgerline/domain';
import type { Device, DeviceSyncRecord } from '@ledgerline/domain';
import { startLoop } from '@ledgerline/library';
import type { Library, RunningApp } from '@ledgerline/library';
import { pause } from '@ledgerline/queue';
import type { Handlers, JobQueue } from '@ledgerline/queue';
import { eventHeadsAfter, loadDevices } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { folderOfDevice } from './find-device';
import { helpWithTransfers } from './share-transfers';
import { syncDevice } from './sync-device';
import { currentSync, markSyncWaiting } from './sync-state';

const EVENTS_LOOKED_AT = 500;
/** In units of the retry base: one second between looks, and ten minutes after a failure. */
const [LOOK_UNITS, RETRY_UNITS] = [1, 600];
const SHORTEST_LOOK_MS = 50;

/** Each job makes one file at a time, so a worker runs as many encoders as it runs jobs. */
export function deviceJobHandlers(library: Library, queue: JobQueue): Handlers<'transcode'> {
  // Each helper that finds work asks for one more, until every worker is full and one waits.
  const recruiter = (deviceId: string, lane: number) => (): Promise<unknown> =>
    queue.enqueue({ name: 'device.transfer', data: { deviceId, lane } }).catch(() => undefined);
  return {
    'device.sync': async ({ deviceId }, { signal, progress }) => {
      const status = await syncDevice(library, deviceId, {
        signal,
        lanes: 1,
        recruit: recruiter(deviceId, 1),
        isWanted: (db, record, device) => record.state === 'running' || isDue(library, db, device, record),
        stateAfterAbort: () => (messageOf(signal.reason).includes('cancelled') ? 'cancelled' : 'waiting'),
        onProgress: (done, total) => progress({ done, total }),
      });
      if (status?.state === 'failed') throw new LedgerlineError('invalid', status.error ?? '');
    },
    'device.transfer': ({ deviceId, lane }, { signal }) =>
      helpWithTransfers(library, deviceId, { recruit: recruiter(deviceId, lane + 1) }, signal),
  };
}

/**
 * Enqueues a sync for each device that this machine sees and that is due one. Each device keeps its own place
 * in the log, so neither an emptied Redis nor a device that is away loses a change.
 */
export function followDevices(library: Library, queue: JobQueue): RunningApp {
  const { store, config } = library;
  const away = new Set<string>();
  return startLoop(library, 'Looking for devices to sync', async (signal) => {
    for (const device of await loadDevices(store)) {
      const record = await currentSync(store, device.id);
      if (!device.auto && record.state !== 'waiting') continue;
      if (!(await folderOfDevice(device).isConnected())) away.add(device.id);
      else if (away.delete(device.id) && record.state !== 'deferred') await markSyncWaiting(store, device.id);
      else if (await isDue(library, store, device, record))
        await queue.enqueue({ name: 'device.sync', data: { deviceId: device.id } });
    }
    await pause(Math.max(SHORTEST_LOOK_MS, LOOK_UNITS * config.retryBaseMs), signal);
  });
}

async function isDue(
  { config }: Library,
  db: Database,
  { auto }: Device,
  record: DeviceSyncRecord,
): Promise<boolean> {
  const { state, position, finishedAt } = record;
  if (state === 'waiting') return true;
  if (!auto || state === 'running' || state === 'deferred') return false;
  if (state === 'failed' && Date.now() - Date.parse(finishedAt ?? '') > RETRY_UNITS * config.retryBaseMs)
    return true;
  const events = await eventHeadsAfter(db, position, EVENTS_LOOKED_AT);
  return events.length === EVENTS_LOOKED_AT || events.some(concernsDevices);
}
