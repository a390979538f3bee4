import {
  clearQueue,
  moveInQueue,
  peekUpcoming,
  removeFromQueue,
  trackIdOfItem,
  waitingInQueue,
} from '@ledgerline/domain';
import type { PlayingItem } from '@ledgerline/domain';
import { TriangleAlert, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { titleOf } from '../../lists/listed-track';
import { useReordering } from '../../lists/reorder';
import { Button, IconButton } from '../../ui/button';
import { classes, formatClock } from '../../ui/format';
import { controls, ORDER_WORDS } from '../controls';
import { showDialog, update, useLineUp, usePlayerState } from '../store';
import { Names, TrackCover } from '../track-names';
import { bylineOf, useTrack } from '../tracks';

const ROWS_AT_A_TIME = 50;
const ROW_PX = 56;

export function Queue(): ReactNode {
  const lineUp = useLineUp();
  const [most, setMost] = useState(ROWS_AT_A_TIME);
  const { playing, source, order } = lineUp;
  const upcoming = peekUpcoming(lineUp, most + 1);
  const queued = upcoming.slice(0, most).filter(({ from }) => from === 'queue');
  const listed = upcoming.slice(queued.length, most);
  const reordering = useReordering(queued.length, ROW_PX, (from, to) =>
    update((state) => moveInQueue(state, queued[from]?.key ?? '', to)),
  );
  return (
    <div className="queue" data-scrolls>
      {playing && (
        <Group title="Now playing">
          <Row item={playing} className="queue-current" />
        </Group>
      )}
      {queued.length > 0 && (
        <Group
          title="Next in the queue"
          marker={reordering.marker}
          action={
            <Button small variant="ghost" onClick={() => update(clearQueue)}>
              Clear {waitingInQueue(lineUp).length.toLocaleString('en')}
            </Button>
          }
        >
          {queued.map((item, index) => (
            <Row key={item.key} item={item} handle={(name) => reordering.handle(index, name)} />
          ))}
        </Group>
      )}
      {listed.length > 0 && (
        <Group
          title={source?.name ? `Next from ${source.name}` : 'Next up'}
          action={
            <Button small variant="ghost" title="Choose the play order" onClick={() => showDialog('order')}>
              {ORDER_WORDS[order].label}
            </Button>
          }
        >
          {listed.map((item, index) => (
            <Row key={`${index} ${item.key}`} item={item} />
          ))}
        </Group>
      )}
      {upcoming.length > most && <Button onClick={() => setMost(most + ROWS_AT_A_TIME)}>Show more</Button>}
      {upcoming.length === 0 && <p className="muted">Nothing follows. Add tracks from their menus.</p>}
    </div>
  );
}

interface GroupProps {
  title: string;
  action?: ReactNode;
  marker?: ReactNode;
  children: ReactNode;
}

function Group({ title, action, marker, children }: GroupProps): ReactNode {
  return (
    <div>
      <div className="queue-head">
        <h3 className="truncate">{title}</h3>
        {action}
      </div>
      <div className="reorderable">
        <ol className="queue-rows" aria-label={title}>
          {children}
        </ol>
        {marker}
      </div>
    </div>
  );
}

interface RowProps {
  item: PlayingItem;
  className?: string;
  /** Given for a row that can be moved and removed. */
  handle?: (name: string) => ReactNode;
}

function Row({ item, handle, className }: RowProps): ReactNode {
  const trackId = trackIdOfItem(item.key);
  const track = useTrack(trackId);
  const failure = usePlayerState(({ failures }) => failures[trackId]);
  const title = track ? titleOf(track) : track === null ? 'No longer in the library' : '…';
  return (
    <li className={classes('queue-row', className)}>
      <button type="button" className="player-track grow" onClick={() => controls.pick(item)}>
        <TrackCover track={track} size={40} />
        <Names title={title} byline={track && bylineOf(track)} />
      </button>
      {failure && (
        <span className="queue-failure" role="img" aria-label={failure} title={failure}>
          <TriangleAlert />
        </span>
      )}
      {handle ? (
        <>
          <IconButton
            small
            icon={X}
            label={`Remove ${title} from the queue`}
            onClick={() => update((state) => removeFromQueue(state, item.key))}
          />
          {handle(title)}
        </>
      ) : (
        <span className="muted small numeric">{track?.durationMs ? formatClock(track.durationMs) : ''}</span>
      )}
    </li>
  );
}
