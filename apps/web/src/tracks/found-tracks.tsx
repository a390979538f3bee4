import { counted, type PlaySource, type SourceFilter } from '@ledgerline/domain';
import { keepPreviousData } from '@tanstack/react-query';
import { Play, Shuffle } from 'lucide-react';
import type { ReactNode } from 'react';
import { useApi } from '../api/queries';
import type { Answer } from '../api/routes';
import { usePagedRows } from '../lists/rows';
import { usePlayer } from '../player/start-playing';
import { Button } from '../ui/button';
import { formatBytes, formatLength } from '../ui/format';
import { TrackList, type TrackListProps } from './track-list';

export type TrackFilter = Omit<SourceFilter, 'selection'>;

type Totals = Answer<'/api/totals'>;

export function useTotals(filter: TrackFilter): Totals | undefined {
  return useApi('/api/totals', filter, { placeholderData: keepPreviousData }).data;
}

export function describeTotals({ trackCount, durationMs, size }: Totals): string {
  return [counted(trackCount, 'track'), formatLength(durationMs), formatBytes(size)].join(' · ');
}

export interface FoundTracksProps extends Pick<TrackListProps, 'empty' | 'sorting'> {
  name: string;
  filter: TrackFilter;
}

/** Every track that a filter finds. */
export function FoundTracks({ name, filter, ...list }: FoundTracksProps): ReactNode {
  const rows = usePagedRows('/api/tracks', filter, useTotals(filter)?.trackCount);
  // The key drops a selection that was made in another list.
  return (
    <TrackList key={JSON.stringify(filter)} rows={rows} source={{ kind: 'query', name, filter }} {...list} />
  );
}

export function PlayButtons({ source, disabled }: { source: PlaySource; disabled?: boolean }): ReactNode {
  const player = usePlayer();
  return (
    <>
      <Button
        variant="primary"
        className="play-all"
        icon={Play}
        disabled={disabled}
        onClick={() => player.play(source)}
      >
        Play
      </Button>
      <Button icon={Shuffle} disabled={disabled} onClick={() => player.shuffle(source)}>
        Shuffle
      </Button>
    </>
  );
}
