import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';

export interface Sorting {
  /** A field, with a minus for downwards; undefined for the list's own order. */
  sort: string | undefined;
  onSort: (sort: string | undefined) => void;
}

export const SORT_FIELDS = {
  title: 'Title',
  artist: 'Artist',
  album: 'Album',
  year: 'Year',
  playCount: 'Plays',
  rating: 'Rating',
  durationMs: 'Time',
} as const;

export const HIGHEST_FIRST = ['playCount', 'rating'];

function Heading({ field, sorting }: { field: keyof typeof SORT_FIELDS; sorting?: Sorting }): ReactNode {
  const label = SORT_FIELDS[field];
  if (!sorting) return label;
  const steps = HIGHEST_FIRST.includes(field) ? [`-${field}`, field] : [field, `-${field}`];
  const step = steps.indexOf(sorting.sort ?? '');
  return (
    <button
      type="button"
      aria-label={`Sort by ${label}`}
      aria-pressed={step >= 0}
      onClick={() => sorting.onSort(steps[step + 1])}
    >
      {label}
      {step >= 0 && (sorting.sort === field ? <ArrowUp /> : <ArrowDown />)}
    </button>
  );
}

export function TrackColumns({ inAlbum, sorting }: { inAlbum: boolean; sorting?: Sorting }): ReactNode {
  const heading = (field: keyof typeof SORT_FIELDS): ReactNode => <Heading field={field} sorting={sorting} />;
  return (
    <div className="track-columns" aria-hidden={!sorting}>
      <span className="track-lead">{inAlbum && '#'}</span>
      <span className="track-name">
        {heading('title')}
        {sorting && heading('artist')}
      </span>
      {!inAlbum && (
        <>
          <span className="track-album">{heading('album')}</span>
          <span className="track-year">{heading('year')}</span>
        </>
      )}
      <span className="track-plays">{heading('playCount')}</span>
      <span className="track-rating">{heading('rating')}</span>
      <span className="track-time">{heading('durationMs')}</span>
    </div>
  );
}
