import type { Track } from '@ledgerline/library';
import { table } from '../terminal/table';
import { clockTime } from './template';

export function trackTable(tracks: readonly Track[]): string[] {
  const rows = tracks.map((track) => [
    track.id,
    track.artist,
    track.album,
    track.trackNumber,
    track.status === 'missing' ? `(missing) ${track.title ?? ''}` : track.title,
    track.year,
    clockTime(track.durationMs),
  ]);
  return table(['ID', 'ARTIST', 'ALBUM', '#', 'TITLE', 'YEAR', 'TIME'], rows);
}
