import type { SettingKey } from '@ledgerline/domain';
import type { Option } from '../../ui/fields';

export interface SettingDescription {
  label: string;
  hint: string;
  options?: readonly Option[];
}

/** By group. A setting that is not described here is still shown, under its key. */
export const SETTING_GROUPS: Record<string, Partial<Record<SettingKey, SettingDescription>>> = {
  Scanning: {
    'local.watch': {
      label: 'Changes in local folders',
      hint: 'Folders that cannot be watched, such as network shares, are checked regularly.',
      options: [
        { value: 'auto', label: 'Watch where possible' },
        { value: 'poll', label: 'Check regularly' },
        { value: 'off', label: 'Wait for a scan' },
      ],
    },
    'local.pollSeconds': {
      label: 'Check local folders',
      hint: 'Seconds between checks of an unwatched folder.',
    },
    'drive.pollSeconds': {
      label: 'Check Google Drive',
      hint: 'Seconds between requests for Drive’s changes.',
    },
    'scan.everyMinutes': { label: 'Scan everything', hint: 'Minutes between full scans of every source.' },
  },
  'The Sheet': {
    'sheet.policy': {
      label: 'When a cell differs',
      hint: 'Merging takes what was typed on the Sheet, unless the library changed too.',
      options: [
        { value: 'merge', label: 'Merge both ways' },
        { value: 'db-wins', label: 'The library always wins' },
      ],
    },
    'sheet.includeLocal': { label: 'Tabs for local folders', hint: 'Drive folders always have one.' },
    'sheet.pollSeconds': {
      label: 'Check the Sheet',
      hint: 'Seconds between checks for edits. After a quiet spell, Google tells of the first one minutes late.',
    },
    'sheet.appUrl': {
      label: 'Address in links',
      hint: 'Where the household opens this app. Without one, the Sheet’s links use the public address, or work only on the server.',
    },
  },
  Network: {
    'server.publicUrl': {
      label: 'Public address',
      hint: 'The https:// address of this server, if it has one. Drive then reports changes at once.',
    },
    'sharing.enabled': {
      label: 'Share links',
      hint: 'Lets members make links that play without an account. While it is off, no link works.',
    },
    'podcasts.refreshMinutes': {
      label: 'Refresh podcasts',
      hint: 'Minutes between refreshes, or 0 for never.',
    },
    'network.allowLocal': {
      label: 'Feeds on the local network',
      hint: 'Lets podcasts and catalogues be fetched from machines at home.',
    },
  },
  Backups: {
    'backup.everyHours': { label: 'Back up', hint: 'Hours between backups, or 0 for never.' },
    'backup.keep': { label: 'Backups to keep', hint: 'Older ones are deleted.' },
    'backup.folder': {
      label: 'Backup folder',
      hint: 'Best on another disk. Left empty, it is in the data folder.',
    },
  },
  'Disk and processor': {
    'streams.maxEncoders': {
      label: 'Streams converted at once',
      hint: 'Each takes a processor core while it is made.',
    },
    'streams.cacheMegabytes': {
      label: 'Stream cache',
      hint: 'Megabytes of disk that converted streams may take.',
    },
    'drive.cacheMegabytes': {
      label: 'Drive cache',
      hint: 'Megabytes of disk that copies of Drive files may take.',
    },
    'covers.cacheMegabytes': {
      label: 'Cover cache',
      hint: 'Megabytes of disk that resized covers may take.',
    },
  },
};
