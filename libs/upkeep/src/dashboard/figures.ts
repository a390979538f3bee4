import { chartStart, dailyCounts, groupBy, runningTotals } from '@ledgerline/domain';
import type { Calendar, Figures } from '@ledgerline/domain';
import { groupSongs, playsByHour } from '@ledgerline/store';
import type { Database, SongGroup } from '@ledgerline/store';

export async function libraryFigures(db: Database, calendar: Calendar): Promise<Figures> {
  const songs = await groupSongs(db);
  const formats = [...groupBy(songs, (group) => group.codec)].map(([codec, groups]) => {
    return { codec, tracks: sum(groups, 'count'), size: sum(groups, 'size') };
  });
  return {
    totals: { tracks: sum(songs, 'count'), size: sum(songs, 'size'), durationMs: sum(songs, 'durationMs') },
    growth: runningTotals(songs, calendar),
    formats: formats.sort((a, b) => b.tracks - a.tracks),
    plays: dailyCounts(await playsByHour(db, chartStart(calendar.now)), calendar),
  };
}

function sum(groups: readonly SongGroup[], field: 'count' | 'size' | 'durationMs'): number {
  return groups.reduce((total, group) => total + group[field], 0);
}
