import { conflict } from '@ledgerline/domain';
import type { Device, DeviceSyncRecord, DeviceSyncState, DeviceSyncStatus } from '@ledgerline/domain';
import { forAdmins } from '@ledgerline/library';
import { volumeAt } from '@ledgerline/media';
import { pause } from '@ledgerline/queue';
import {
  isLeaseHeld,
  lastPosition,
  loadDevices,
  loadDeviceSync,
  loadPlaylistHeads,
  saveDeviceSync,
} from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
import { findDevice, folderOfDevice, followedUser, isUnmarkedFolder } from './find-device';

const WATCH_MS = 500;

export interface DeviceRun {
  deviceId: string;
  runId: string;
}

/** Held for the whole of a sync, by the one process that may change the device's files. */
export function syncLease(deviceId: string): string {
  return `device:${deviceId}`;
}

/** A batch whose process was killed counts as waiting, for a worker to go on with it. */
export async function currentSync(db: Database, deviceId: string): Promise<DeviceSyncRecord> {
  const record = await loadDeviceSync(db, deviceId);
  if (record.state !== 'running' || (await isLeaseHeld(db, syncLease(deviceId)))) return record;
  // It may have ended between the two reads.
  const latest = await loadDeviceSync(db, deviceId);
  return latest.state === 'running' && latest.runId === record.runId
    ? { ...latest, state: 'waiting' }
    : latest;
}

/** Leaves a sync to the transcoder workers, which also resumes one that was deferred or cancelled. */
export function markSyncWaiting(store: Store, given: string, { asked = false } = {}): Promise<Device> {
  return changeState(store, given, (record) => ({
    ...record,
    ...(record.state === 'running' ? { again: true } : { state: 'waiting', error: null }),
    asked: asked || record.asked,
  }));
}

export const requestDeviceSync = forAdmins(async ({ store }, _caller, given: string) =>
  viewDevice(store, await markSyncWaiting(store, given, { asked: true })),
);

/** Stops the batch that runs, and holds back every later one until someone asks for a sync. */
export const deferDeviceSync = forAdmins(async ({ store }, _caller, given: string) =>
  viewDevice(store, await changeState(store, given, (record) => stopped(record, 'deferred'))),
);

/** What was written stays. */
export const cancelDeviceSync = forAdmins(async ({ store }, _caller, given: string) =>
  viewDevice(
    store,
    await changeState(store, given, (record, { name }) => {
      if (['waiting', 'running', 'deferred', 'held'].includes(record.state))
        return stopped(record, 'cancelled');
      throw conflict(`No sync of "${name}" is under way, so there is none to cancel.`);
    }),
  ),
);

/** Runs `work` with a signal that also aborts once the batch is deferred, cancelled or over, from any process. */
export async function whileRunning<T>(
  store: Store,
  { deviceId, runId }: DeviceRun,
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const ended = new AbortController();
  const watch = async (): Promise<void> => {
    for (await pause(WATCH_MS, ended.signal); !ended.signal.aborted; await pause(WATCH_MS, ended.signal)) {
      // The lease decides when an outage of the database has lasted too long.
      const record = await currentSync(store, deviceId).catch(() => null);
      if (!record || (record.state === 'running' && record.runId === runId)) continue;
      const fate = record.state === 'deferred' ? 'deferred' : 'cancelled';
      ended.abort(
        conflict(
          `The sync was ${fate}. What it wrote stays, and it can be resumed.`,
          '"ledgerline device resume NAME" goes on.',
        ),
      );
    }
  };
  const watching = watch();
  try {
    return await work(AbortSignal.any([signal, ended.signal]));
  } finally {
    ended.abort();
    await watching;
  }
}

function changeState(
  store: Store,
  given: string,
  change: (record: DeviceSyncRecord, device: Device) => DeviceSyncRecord,
): Promise<Device> {
  return store.write(async (tx) => {
    const device = await findDevice(tx, given);
    const record = change(await currentSync(tx, device.id), device);
    // A cancelled sync is not due again for the changes that called for it.
    const position = record.state === 'cancelled' ? await lastPosition(tx) : record.position;
    await saveDeviceSync(tx, device.id, { ...record, position });
    return device;
  });
}

function stopped(record: DeviceSyncRecord, state: DeviceSyncState): DeviceSyncRecord {
  return { ...record, state, again: false, asked: false, error: null };
}

export interface DeviceView extends Omit<Device, 'playlistIds'> {
  /** The name that goes with `userId`. Null once they are removed. */
  user: string | null;
  /** The name is null for one that was deleted or is no longer shared. */
  playlists: { id: string; name: string | null }[];
  /** As seen from this machine. */
  connected: boolean;
  /** Its folder is there, but is marked as no device: it was wiped, or is a mount point with nothing on it. */
  unmarked: boolean;
  freeBytes: number | null;
  totalBytes: number | null;
  sync: DeviceSyncStatus;
}

export const listDevices = forAdmins(async ({ store }): Promise<DeviceView[]> =>
  Promise.all((await loadDevices(store)).map((device) => viewDevice(store, device))),
);

export const getDevice = forAdmins(async ({ store }, _caller, given: string): Promise<DeviceView> =>
  viewDevice(store, await findDevice(store, given)),
);

export async function viewDevice(db: Database, device: Device): Promise<DeviceView> {
  const { playlistIds, ...settings } = device;
  const { userId } = device;
  const heads = playlistIds.length > 0 ? await loadPlaylistHeads(db, userId) : [];
  const connected = await folderOfDevice(device).isConnected();
  const volume = connected ? await volumeAt(device.path).catch(() => null) : null;
  const {
    runId: _runId,
    position: _position,
    again: _again,
    asked: _asked,
    ...sync
  } = await currentSync(db, device.id);
  return {
    ...settings,
    playlists: playlistIds.map((id) => ({ id, name: heads.find((head) => head.id === id)?.name ?? null })),
    user: (await followedUser(db, device))?.name ?? null,
    connected,
    unmarked: !connected && (await isUnmarkedFolder(device.path)),
    freeBytes: volume?.freeBytes ?? null,
    totalBytes: volume?.totalBytes ?? null,
    sync,
  };
}
