import { AudioLines, Ellipsis, Play } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { Link } from 'wouter';
import { pathTo } from '../lists/address';
import { coverOfTrack, movementTitleOf, titleOf, type ListedTrack } from '../lists/listed-track';
import { Rating, StarButton } from '../marks/marks';
import { IconButton } from '../ui/button';
import { Cover } from '../ui/cover';
import { classes, formatClock } from '../ui/format';
import { Credit } from './credit';
import type { TrackSelection } from './selection';

export interface TrackRowProps {
  track: ListedTrack;
  index: number;
  /** On an album's page: a number stands in place of the cover. */
  inAlbum: boolean;
  isCurrent: boolean;
  selection: TrackSelection;
  handle: ReactNode;
  onPlay: () => void;
  onMenu: (anchor: DOMRect) => void;
}

const CONTROLS = 'a, button, input, [role=slider]';

export function TrackRow({
  track,
  index,
  inAlbum,
  isCurrent,
  selection,
  handle,
  onPlay,
  onMenu,
}: TrackRowProps): ReactNode {
  const title = (inAlbum && movementTitleOf(track)) || titleOf(track);
  const marked = { of: 'tracks', id: track.id, name: title } as const;
  const isSelected = selection.has(track);
  const activate = ({ shiftKey, ctrlKey, metaKey }: MouseEvent): void => {
    if (selection.tracks.length > 0 || shiftKey || ctrlKey || metaKey)
      selection.toggle(track, index, shiftKey);
    else onPlay();
  };
  return (
    <div
      className={classes('line track', isSelected && 'track-selected', isCurrent && 'track-current')}
      aria-current={isCurrent || undefined}
      onClick={(event) =>
        event.target instanceof Element && !event.target.closest(CONTROLS) && activate(event)
      }
      onContextMenu={(event) => {
        if (event.target instanceof HTMLAnchorElement) return;
        event.preventDefault();
        onMenu(new DOMRect(event.clientX, event.clientY));
      }}
    >
      {handle}
      <input
        type="checkbox"
        className="track-check"
        aria-label={`Select ${title}`}
        checked={isSelected}
        readOnly
        onClick={(event) => selection.toggle(track, index, event.shiftKey)}
      />
      <span className="track-lead">
        {inAlbum ? (
          <span className="muted numeric">{track.position ?? track.trackNumber}</span>
        ) : (
          <Cover src={coverOfTrack(track, 96)} name={track.album ?? title} size={40} />
        )}
        <span className="track-sign">{isCurrent ? <AudioLines /> : <Play />}</span>
      </span>
      <span className="line-text track-name">
        <button type="button" className="line-title truncate" aria-label={`Play ${title}`} onClick={activate}>
          {title}
        </button>
        <span className="muted small truncate">
          {track.explicit && (
            <abbr className="track-explicit" title="Explicit">
              E
            </abbr>
          )}
          <Artists track={track} />
        </span>
      </span>
      {!inAlbum && (
        <>
          <span className="track-album muted truncate">
            {track.type === 'song' && track.albumId && track.album ? (
              <Link href={pathTo.album(track.albumId)}>{track.album}</Link>
            ) : (
              track.album
            )}
          </span>
          <span className="track-year muted numeric">{track.year}</span>
        </>
      )}
      <span className="track-plays muted numeric">{track.playCount || ''}</span>
      <span className="track-rating">
        <Rating {...marked} rating={track.rating} />
      </span>
      <StarButton {...marked} starred={track.starred} small />
      <span className="track-time muted numeric">
        {track.durationMs !== null && formatClock(track.durationMs)}
      </span>
      <IconButton
        className="track-more"
        icon={Ellipsis}
        label={`More for ${title}`}
        aria-haspopup="menu"
        onClick={(event) => onMenu(event.currentTarget.getBoundingClientRect())}
      />
    </div>
  );
}

function Artists({ track: { type, artist, artists, artistIds } }: { track: ListedTrack }): ReactNode {
  if (type !== 'song' || artists.length === 0) return artist ?? 'Unknown artist';
  return (
    <Credit text={artist ?? ''} artists={artists.map((name, at) => ({ id: artistIds[at] ?? '', name }))} />
  );
}
