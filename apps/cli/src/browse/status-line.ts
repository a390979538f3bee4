import { sizeText } from '@ledgerline/domain';
import type { Totals } from '@ledgerline/library';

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
