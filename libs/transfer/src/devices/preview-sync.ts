import {
  countTracks,
  NOTHING_SYNCED,
  type DeviceFilesystem,
  type DeviceSyncCounts,
} from '@ledgerline/domain';
import { forAdmins } from '@ledgerline/library';
import { findDevice } from './find-device';
import { changedPlaylists } from './select-tracks';
import { surveyDevice, type Survey } from './survey-device';

export const DEVICE_STEP_ACTIONS = [
  'remove',
  'rename',
  'copy',
  'transcode',
  'retag',
  'playlist',
  'skip',
] as const;

export interface DeviceStep {
  action: (typeof DEVICE_STEP_ACTIONS)[number];
  trackId: string | null;
  path: string;
  /** An estimate of what is written. */
  bytes: number;
  /** The name before, or why a track is skipped. */
  note: string | null;
}

export interface DevicePreview extends DeviceSyncCounts {
  steps: DeviceStep[];
  bytesToWrite: number;
  /** Less what the sync frees. */
  bytesNeeded: number;
  freeBytes: number;
  fits: boolean;
  filesystem: Exclude<DeviceFilesystem, 'auto'>;
}

export const COUNT_OF_ACTION = { copy: 'copied', transcode: 'transcoded', retag: 'retagged' } as const;

/** What a sync would do now. It writes nothing. */
export const previewDeviceSync = forAdmins(
  async (library, _caller, given: string, signal?: AbortSignal): Promise<DevicePreview> => {
    const survey = await surveyDevice(library, await findDevice(library.store, given), signal);
    const { plan, own, unfit, bytesNeeded, volume } = survey;
    const moved = [...plan.renames.map(({ file, path }) => ({ ...file, path })), ...plan.transfers];
    const paths = new Map([...own, ...moved].map(({ id, path }) => [id, path]));
    const playlists = changedPlaylists(survey, paths);
    const step = (
      action: DeviceStep['action'],
      trackId: string | null,
      path: string,
      bytes = 0,
      note: string | null = null,
    ): DeviceStep => ({ action, trackId, path, bytes, note });
    const steps = [
      ...plan.removals.map(({ kind, id, path }) => step('remove', kind === 'track' ? id : null, path)),
      ...plan.renames.map(({ file, path }) => step('rename', file.id, path, 0, `was ${file.path}`)),
      ...plan.transfers.map(({ action, id, path, estimatedBytes, replaces }) =>
        step(
          action,
          id,
          path,
          estimatedBytes,
          replaces && replaces.path !== path ? `was ${replaces.path}` : null,
        ),
      ),
      ...playlists.map(({ entry }) => step('playlist', null, entry.path, entry.size)),
      ...[...plan.duplicates].map(([id, by]) =>
        step('skip', id, 'path' in by ? by.path : (paths.get(by.id) ?? ''), 0, 'This file is the same song.'),
      ),
      ...unfit.map(({ trackId, path, message }) => step('skip', trackId, path, 0, message)),
    ];
    const counts = {
      ...NOTHING_SYNCED,
      skipped: skippedIn(survey),
      removed: countTracks(plan.removals),
      renamed: plan.renames.length,
      playlists: playlists.length,
    };
    for (const { action } of plan.transfers) counts[COUNT_OF_ACTION[action]]++;
    return {
      ...counts,
      bytesToWrite: steps.reduce((sum, { bytes }) => sum + bytes, 0),
      bytesNeeded,
      freeBytes: volume.freeBytes,
      fits: bytesNeeded <= volume.freeBytes,
      filesystem: volume.filesystem,
      steps,
    };
  },
);

export function skippedIn({ plan, unfit }: Survey): number {
  return plan.unchanged + plan.duplicates.size + unfit.length;
}
