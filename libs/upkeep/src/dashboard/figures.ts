import { chartStart, dailyCounts, groupBy, runningTotals } from '@ledgerline/domain';
import type { Calendar, Figures } from '@ledgerline/domain';
import { forAdmins } from '@ledgerline/library';
import { groupSongs, playsByHour, type SongGroup } from '@ledgerline/store';

export const libraryFigures = forAdmins(async ({ store }, _caller, calendar: Calendar): Promise<Figures> => {
  const songs = await groupSongs(store);
  const formats = [...groupBy(songs, (group) => group.codec)].map(([codec, groups]) => {
    return { codec, tracks: sum(groups, 'count'), size: sum(groups, 'size') };
  });
  return {
    totals: { tracks: sum(songs, 'count'), size: sum(songs, 'size'), durationMs: sum(songs, 'durationMs') },
    growth: runningTotals(songs, calendar),
    formats: formats.sort((a, b) => b.tracks - a.tracks),
    plays: dailyCounts(await playsByHour(store, chartStart(calendar.now)), calendar),
  };
});

function sum(groups: readonly SongGroup[], field: 'count' | 'size' | 'durationMs'): number {
  return groups.reduce((total, group) => total + group[field], 0);
}
