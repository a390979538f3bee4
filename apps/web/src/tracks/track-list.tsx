import { counted, type PlaySource } from '@ledgerline/domain';
import { ListMinus, SquareCheck } from 'lucide-react';
import { useCallback, useState, type ReactNode } from 'react';
import { keyOfTrack, titleOf, type ListedTrack } from '../lists/listed-track';
import { useReordering } from '../lists/reorder';
import type { Rows } from '../lists/rows';
import { VirtualList, WhenListed } from '../lists/virtual-list';
import { usePlayer } from '../player/start-playing';
import { classes } from '../ui/format';
import { MenuPopup, type MenuItems } from '../ui/menu';
import { SelectionBar, useTrackSelection } from './selection';
import { TrackColumns, type Sorting } from './track-columns';
import { menuOfTrack, useTracksMenu } from './track-menu';
import { TrackRow } from './track-row';
import './tracks.css';

export interface TrackHeading {
  /** A gap parts a work from the tracks after it. */
  kind: 'disc' | 'work' | 'gap';
  text: string;
  note?: string | null;
}

export interface TrackListProps {
  rows: Rows<ListedTrack>;
  /** What goes on playing after the track that is chosen. */
  source: PlaySource;
  empty: ReactNode;
  inAlbum?: boolean;
  /** Lines such as "Disc 2", by the index of the row that they stand above. */
  headings?: ReadonlyMap<number, readonly TrackHeading[]>;
  sorting?: Sorting;
  /** For a playlist that the user may change. */
  editing?: { move: (from: number, to: number) => void; remove: (tracks: ListedTrack[]) => void };
}

const ROW_PX = 56;
const HEADING_PX = { disc: 44, work: 36, gap: 16 };

export function TrackList({
  rows,
  source,
  empty,
  inAlbum = false,
  headings,
  sorting,
  editing,
}: TrackListProps): ReactNode {
  const player = usePlayer();
  const selection = useTrackSelection(rows);
  const tracksMenu = useTracksMenu({ onMerged: selection.clear });
  const reordering = useReordering(rows.count ?? 0, ROW_PX, (from, to) => editing?.move(from, to));
  const [menu, setMenu] = useState<{ track: ListedTrack; index: number; anchor: DOMRect } | null>(null);
  const height = useCallback(
    (index: number) => (headings?.get(index) ?? []).reduce((sum, { kind }) => sum + HEADING_PX[kind], ROW_PX),
    [headings],
  );
  const isSelecting = selection.tracks.length > 0;
  const isAmongSeveral = (track: ListedTrack): boolean => selection.has(track) && selection.tracks.length > 1;

  function actionsFor(tracks: ListedTrack[]): MenuItems {
    const remove = (): void => {
      editing?.remove(tracks);
      selection.clear();
    };
    return [
      ...tracksMenu(tracks),
      editing && { label: 'Remove from playlist', icon: ListMinus, onSelect: remove },
    ];
  }

  function menuFor(track: ListedTrack, index: number): MenuItems {
    if (isAmongSeveral(track)) return actionsFor(selection.tracks);
    const select = {
      label: 'Select',
      icon: SquareCheck,
      onSelect: () => selection.toggle(track, index, false),
    };
    return [...actionsFor([track]), ...menuOfTrack(track, inAlbum), !selection.has(track) && select];
  }

  return (
    <WhenListed rows={rows} empty={empty}>
      <div
        className={classes(
          'tracks line-list',
          inAlbum && 'tracks-in-album',
          editing && 'tracks-movable',
          isSelecting && 'tracks-selecting',
        )}
        onKeyDown={(event) => event.key === 'Escape' && selection.clear()}
      >
        <TrackColumns inAlbum={inAlbum} sorting={sorting} />
        <div className="reorderable">
          <VirtualList
            label={source.name ?? 'Tracks'}
            rows={rows}
            keyOf={keyOfTrack}
            height={height}
            pinned={reordering.move?.from}
          >
            {(track, index) => (
              <>
                {headings?.get(index)?.map(({ kind, text, note }) => (
                  <div
                    key={kind}
                    className={`track-heading track-heading-${kind}`}
                    style={{ height: HEADING_PX[kind] }}
                  >
                    <span className="truncate" title={text}>
                      {text}
                      {note && <span className="track-heading-note"> · {note}</span>}
                    </span>
                  </div>
                ))}
                <TrackRow
                  {...{ track, index, inAlbum, selection }}
                  isCurrent={track.id === player.current?.id}
                  handle={editing && reordering.handle(index, titleOf(track))}
                  onPlay={() => player.play(source, index, track.id)}
                  onMenu={(anchor) => setMenu({ track, index, anchor })}
                />
              </>
            )}
          </VirtualList>
          {editing && reordering.marker}
        </div>
        {isSelecting && <SelectionBar selection={selection} items={actionsFor(selection.tracks)} />}
        {menu && (
          <MenuPopup
            label="Track"
            title={
              isAmongSeveral(menu.track) ? counted(selection.tracks.length, 'track') : titleOf(menu.track)
            }
            anchor={menu.anchor}
            items={menuFor(menu.track, menu.index)}
            onClose={() => setMenu(null)}
          />
        )}
      </div>
    </WhenListed>
  );
}
