/**
 * `waiting` lasts until a worker and the device are there. A `deferred` device is not synced until it is resumed.
 * `held` is an automatic sync that would have removed most tracks.
 */
export const DEVICE_SYNC_STATES = [
  'never',
  'waiting',
  'running',
  'deferred',
  'cancelled',
  'done',
  'failed',
  'held',
] as const;
export type DeviceSyncState = (typeof DEVICE_SYNC_STATES)[number];

export interface DeviceSyncCounts {
  copied: number;
  transcoded: number;
  retagged: number;
  /** Moved to a new name, and otherwise as they were. */
  renamed: number;
  /** Up to date, duplicates, or not something to put on a device. */
  skipped: number;
  removed: number;
  failed: number;
  /** Playlist files that were written. */
  playlists: number;
}

export const NOTHING_SYNCED: Readonly<DeviceSyncCounts> = {
  copied: 0,
  transcoded: 0,
  retagged: 0,
  renamed: 0,
  skipped: 0,
  removed: 0,
  failed: 0,
  playlists: 0,
};

export interface DeviceProblem {
  trackId: string | null;
  /** The file's path on the device. */
  path: string;
  message: string;
}

/** How a device's latest batch stands. */
export interface DeviceSyncStatus {
  state: DeviceSyncState;
  /** Files to write, and how many of them were dealt with. */
  done: number;
  total: number;
  counts: DeviceSyncCounts;
  /** The first hundred. */
  problems: DeviceProblem[];
  /** Why the batch failed or fell short. */
  error: string | null;
  /** Goes with `error`. */
  hint?: string;
  startedAt: string | null;
  finishedAt: string | null;
}

export interface DeviceSyncRecord extends DeviceSyncStatus {
  runId: string | null;
  /** How far the log went when the batch was planned. */
  position: number;
  /** Another sync was asked for while this one ran. */
  again: boolean;
  /** A person asked for the sync that waits or runs. */
  asked?: boolean;
}

export const NEVER_SYNCED: Readonly<DeviceSyncRecord> = {
  state: 'never',
  done: 0,
  total: 0,
  counts: NOTHING_SYNCED,
  problems: [],
  error: null,
  startedAt: null,
  finishedAt: null,
  runId: null,
  position: 0,
  again: false,
};
