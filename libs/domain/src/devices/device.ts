import type { EventEnvelope } from '../envelope';

/** `auto` asks the system. FAT and exFAT refuse the same names; `native` refuses next to none. */
export const DEVICE_FILESYSTEMS = ['auto', 'fat', 'exfat', 'native'] as const;
export type DeviceFilesystem = (typeof DEVICE_FILESYSTEMS)[number];

/** A folder, usually on a stick or a player, that mirrors a part of the library. */
export interface Device {
  id: string;
  name: string;
  /** Absolute. */
  path: string;
  /** Null follows the device's own description, and else means MP3. */
  profile: string | null;
  filesystem: DeviceFilesystem;
  /** Null lays files out as deep as the device's description asks. */
  pattern: string | null;
  /** The device holds the tracks of the query and of the playlists. With neither, it holds every song. */
  query: string | null;
  playlistIds: string[];
  /** Whose playlists, ratings and plays the selection means. */
  userId: string;
  /** A transcoder worker syncs it after each change to the library. */
  auto: boolean;
}

/** Each holds the whole device: as it now is, or as it was when it was removed. */
export type DeviceEvent =
  | { type: 'DeviceAdded'; data: Device }
  | { type: 'DeviceChanged'; data: Device }
  | { type: 'DeviceRemoved'; data: Device };

export function deviceStream(deviceId: string): string {
  return `device:${deviceId}`;
}

export function isDeviceEvent(event: EventEnvelope): event is DeviceEvent & EventEnvelope {
  return event.stream.startsWith(deviceStream(''));
}
