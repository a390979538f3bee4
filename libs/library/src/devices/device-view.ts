import type { Device, DeviceSyncStatus } from '@ledgerline/domain';
import { volumeAt } from '@ledgerline/media';
import { loadDevices, loadPlaylistHeads } from '@ledgerline/store';
import type { Session } from '@ledgerline/store';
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

export async function listDevices(session: Session): Promise<DeviceView[]> {
  return Promise.all((await loadDevices(session)).map((device) => viewDevice(session, device)));
}

export async function getDevice(session: Session, given: string): Promise<DeviceView> {
  return viewDevice(session, await findDevice(session, given));
}

export async function viewDevice(session: Session, device: Device): Promise<DeviceView> {
  const { playlistIds, userId, ...settings } = device;
  const heads = playlistIds.length > 0 ? await loadPlaylistHeads(session, userId) : [];
  const connected = await folderOfDevice(device).isConnected();
  const volume = connected ? await volumeAt(device.path).catch(() => null) : null;
  const {
    runId: _runId,
    position: _position,
    again: _again,
    ...sync
  } = await currentSync(session, device.id);
  return {
    ...settings,
    playlists: playlistIds.map((id) => ({ id, name: heads.find((head) => head.id === id)?.name ?? null })),
    connected,
    freeBytes: volume?.freeBytes ?? null,
    totalBytes: volume?.totalBytes ?? null,
    sync,
  };
}
