import { messageWithHint, sizeText, type DeviceProblem, type DeviceSyncCounts } from '@ledgerline/domain';
import type { DevicePreview, DeviceView } from '@ledgerline/transfer';
import { count } from '../terminal/output';

export function selectionText({ query, playlists }: DeviceView): string {
  const lists = playlists.map(({ name }) => (name === null ? 'a deleted playlist' : `playlist "${name}"`));
  if (query) return [`songs matching ${query}`, ...lists].join(', ');
  return (query === null && lists.length > 0 ? lists : ['every song', ...lists]).join(', ');
}

export function countsText(counts: DeviceSyncCounts): string {
  const names = ['copied', 'transcoded', 'retagged', 'renamed', 'removed', 'skipped', 'failed'] as const;
  const parts = names
    .filter((name) => counts[name] > 0)
    .map((name) => `${counts[name].toLocaleString('en')} ${name}`);
  if (counts.playlists > 0) parts.push(`${count(counts.playlists, 'playlist')} written`);
  return parts.join(', ') || 'no tracks';
}

export function problemText({ path, message }: DeviceProblem): string {
  return `${path}: ${message}`;
}

export function describeDevice(device: DeviceView): string[] {
  const { state, done, total, counts, problems, error, hint, startedAt, finishedAt } = device.sync;
  const absence = device.unmarked
    ? 'wiped or not mounted; "device change NAME --path FOLDER" takes it again'
    : 'not connected';
  const room = device.freeBytes === null ? absence : `${sizeText(device.freeBytes)} free`;
  const latest = `${finishedAt ?? startedAt}, ${done} of ${count(total, 'file')}: ${countsText(counts)}`;
  const facts = {
    Name: device.name,
    Folder: `${device.path} (${room})`,
    Holds: selectionText(device),
    Follows: `the ratings and playlists of ${device.user ?? 'a user who was removed'}`,
    Profile: device.profile ?? "the device's own formats, or mp3",
    Pattern: device.pattern ?? 'by artist and album',
    Filesystem: device.filesystem,
    Automatic: device.auto ? 'yes' : 'no',
    Sync: state,
    ...(startedAt !== null && { Latest: latest }),
  };
  return [
    ...Object.entries(facts).map(([label, value]) => `${label.padEnd(11)} ${value}`),
    ...problems.map(problemText),
    ...(error === null ? [] : [messageWithHint({ message: error, hint })]),
  ];
}

export function describePreview(preview: DevicePreview): string[] {
  const { steps, bytesToWrite, bytesNeeded, freeBytes, fits } = preview;
  return [
    ...steps.map(
      ({ action, path, note }) => `${action.padEnd(9)} ${path}${note === null ? '' : ` (${note})`}`,
    ),
    `Plan: ${countsText(preview)}. About ${sizeText(bytesToWrite)} to write, and ${sizeText(freeBytes)} free.`,
    ...(fits ? [] : [`It does not fit: about ${sizeText(bytesNeeded - freeBytes)} more is needed.`]),
  ];
}
