import type { Totals } from '@ledgerline/store';

const SIZE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

export function sizeText(bytes: number): string {
  const step = Math.min(Math.floor((String(bytes).length - 1) / 3), SIZE_UNITS.length - 1);
  return `${(bytes / 1000 ** step).toFixed(step === 0 ? 0 : 1)} ${SIZE_UNITS[step]}`;
}

/** Such as `1,204 tracks, 3 days 2 hours 41 minutes, 9.4 GB`. */
export function statusLine({ trackCount, durationMs, size }: Totals): string {
  const counted = (count: number, noun: string): string =>
    `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
  const minutes = Math.floor(durationMs / 60_000);
  const parts = Object.entries({
    day: Math.floor(minutes / 1440),
    hour: Math.floor(minutes / 60) % 24,
    minute: minutes % 60,
  })
    .filter(([, count]) => count > 0)
    .map(([noun, count]) => counted(count, noun));
  const length = parts.join(' ') || counted(Math.floor(durationMs / 1000), 'second');
  return [counted(trackCount, 'track'), length, sizeText(size)].join(', ');
}
