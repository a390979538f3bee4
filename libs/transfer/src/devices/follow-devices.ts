import { invalid, messageOf, type Device, type DeviceSyncRecord } from '@ledgerline/domain';
import { followedAfter, startLoop, type Library, type RunningApp } from '@ledgerline/library';
import { pause, type Handlers, type JobQueue } from '@ledgerline/queue';
import { loadDevices, readValue, writeValue, type Database } from '@ledgerline/store';
import { folderOfDevice } from './find-device';
import { helpWithTransfers } from './share-transfers';
import { syncDevice } from './sync-device';
import { currentSync, markSyncWaiting } from './sync-state';

/** The position of the latest event that can change what a device holds. A device synced before it is behind. */
const CHANGED_KEY = 'devices.changedAt';
/** In units of the retry base: one second between looks, and ten minutes after a failure. */
const [LOOK_UNITS, RETRY_UNITS] = [1, 600];
const SHORTEST_LOOK_MS = 50;

/** Each job makes one file at a time, so a worker runs as many encoders as it runs jobs. */
export function deviceJobHandlers(library: Library, queue: JobQueue): Handlers<'transcode'> {
  // Each helper that finds work asks for one more, until every worker is full and one waits.
  const recruiter = (deviceId: string, lane: number) => (): Promise<unknown> =>
    queue.enqueue({ name: 'device.transfer', data: { deviceId, lane } }).catch(() => undefined);
  return {
    'device.events': ({ to }) => followChange(library, queue, to),
    'device.catch-up': async () => {
      const { store } = library;
      for (const { id } of (await loadDevices(store)).filter(({ auto }) => auto)) {
        const missed = await followedAfter(store, 'transcode', (await currentSync(store, id)).position);
        if (missed !== null) await followChange(library, queue, missed);
      }
    },
    'device.sync': async ({ deviceId }, { signal, progress }) => {
      const status = await syncDevice(library, deviceId, {
        signal,
        lanes: 1,
        unattended: true,
        recruit: recruiter(deviceId, 1),
        isWanted: (db, record, device) => record.state === 'running' || isDue(library, db, device, record),
        stateAfterAbort: () => (messageOf(signal.reason).includes('cancelled') ? 'cancelled' : 'waiting'),
        onProgress: (done, total) => progress({ done, total }),
      });
      if (status?.state === 'failed') throw invalid(status.error ?? '');
    },
    'device.transfer': ({ deviceId, lane }, { signal }) =>
      helpWithTransfers(library, deviceId, { recruit: recruiter(deviceId, lane + 1) }, signal),
  };
}

/** Notes the change for the devices that cannot follow it yet, and enqueues a sync for those that can. */
async function followChange(library: Library, queue: JobQueue, position: number): Promise<void> {
  const { store } = library;
  await store.write(async (tx) => writeValue(tx, CHANGED_KEY, Math.max(position, await changedAt(tx))));
  for (const device of await loadDevices(store)) {
    const record = await currentSync(store, device.id);
    if ((await isDue(library, store, device, record)) && (await folderOfDevice(device).isConnected()))
      await queue.enqueue({ name: 'device.sync', data: { deviceId: device.id } });
  }
}

/**
 * Enqueues the syncs that no event announces: of a device that was plugged in, that someone asked for, that
 * fell behind during its sync, or whose sync failed or was killed.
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
  return position < (await changedAt(db));
}

async function changedAt(db: Database): Promise<number> {
  return (await readValue<number>(db, CHANGED_KEY)) ?? 0;
}
