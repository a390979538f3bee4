import type { Device, DeviceSyncStatus } from '@ledgerline/domain';
import { useCase } from '@ledgerline/library';
import { volumeAt } from '@ledgerline/media';
import { loadDevices, loadPlaylistHeads } from '@ledgerline/store';
import type { Database } from '@ledgerline/store';
import { findDevice, folderOfDevice } from './find-device';
import { currentSync } from './sync-state';

export interface DeviceView extends Omit<Device, 'playlistIds' | 'userId'> {
  /** The name is null for one that was deleted or is no longer shared. */
  playlists: { id: string; name: string | null }[];
  /** As seen from this machine. */
  connected: boolean;
  freeBytes: number | null;
  totalBytes: number | null;
  sync: DeviceSyncStatus;
}

export const listDevices = useCase('admin', async ({ store }): Promise<DeviceView[]> =>
  Promise.all((await loadDevices(store)).map((device) => viewDevice(store, device))),
);

export const getDevice = useCase('admin', async ({ store }, _caller, given: string): Promise<DeviceView> =>
  viewDevice(store, await findDevice(store, given)),
);

export async function viewDevice(db: Database, device: Device): Promise<DeviceView> {
  const { playlistIds, userId, ...settings } = device;
  const heads = playlistIds.length > 0 ? await loadPlaylistHeads(db, userId) : [];
  const connected = await folderOfDevice(device).isConnected();
  const volume = connected ? await volumeAt(device.path).catch(() => null) : null;
  const { runId: _runId, position: _position, again: _again, ...sync } = await currentSync(db, device.id);
  return {
    ...settings,
    playlists: playlistIds.map((id) => ({ id, name: heads.find((head) => head.id === id)?.name ?? null })),
    connected,
    freeBytes: volume?.freeBytes ?? null,
    totalBytes: volume?.totalBytes ?? null,
    sync,
  };
}
