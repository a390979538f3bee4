import {
  clearQueue,
  moveInQueue,
  peekUpcoming,
  PLAY_ORDERS,
  removeFromQueue,
  trackIdOfEntry,
  waitingInQueue,
} from '@ledgerline/domain';
import type { PlayingEntry } from '@ledgerline/domain';
import { GripVertical, TriangleAlert, X } from 'lucide-react';
import { useState } from 'react';
import type { ComponentProps, ReactNode } from 'react';
import { titleOf } from '../../lists/listed-track';
import { Button, IconButton } from '../../ui/button';
import { classes, formatClock } from '../../ui/format';
import { controls } from '../controls';
import { showDialog, update, useLineUp, usePlayerState } from '../store';
import { Names, TrackCover } from '../track-names';
import { bylineOf, useTrack } from '../tracks';
import { useRowDrag } from './use-row-drag';

const ROWS_AT_A_TIME = 50;

export function Queue(): ReactNode {
  const lineUp = useLineUp();
  const [most, setMost] = useState(ROWS_AT_A_TIME);
  const { playing, source, order } = lineUp;
  const upcoming = peekUpcoming(lineUp, most + 1);
  const queued = upcoming.slice(0, most).filter(({ from }) => from === 'queue');
  const listed = upcoming.slice(queued.length, most);
  const drag = useRowDrag(queued.length, (from, to) =>
    update((state) => moveInQueue(state, queued[from]?.key ?? '', to)),
  );
  return (
    <div className="queue">
      {playing && (
        <Group title="Now playing">
          <Row entry={playing} className="queue-current" />
        </Group>
      )}
      {queued.length > 0 && (
        <Group
          title="Next in the queue"
          action={
            <Button small variant="ghost" onClick={() => update(clearQueue)}>
              Clear {waitingInQueue(lineUp).length.toLocaleString('en')}
            </Button>
          }
        >
          {queued.map((entry, index) => (
            <Row key={entry.key} entry={entry} handle={drag.handleOf(index)} {...drag.rowOf(index)} />
          ))}
        </Group>
      )}
      {listed.length > 0 && (
        <Group
          title={source?.name ? `Next from ${source.name}` : 'Next up'}
          action={
            <Button small variant="ghost" title="Choose the play order" onClick={() => showDialog('order')}>
              {PLAY_ORDERS[order].label}
            </Button>
          }
        >
          {listed.map((entry, index) => (
            <Row key={`${index} ${entry.key}`} entry={entry} />
          ))}
        </Group>
      )}
      {upcoming.length > most && <Button onClick={() => setMost(most + ROWS_AT_A_TIME)}>Show more</Button>}
      {upcoming.length === 0 && <p className="muted">Nothing follows. Add tracks from their menus.</p>}
    </div>
  );
}

function Group({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div>
      <div className="queue-head">
        <h3 className="truncate">{title}</h3>
        {action}
      </div>
      <ol className="queue-rows" aria-label={title}>
        {children}
      </ol>
    </div>
  );
}

interface RowProps extends ComponentProps<'li'> {
  entry: PlayingEntry;
  /** Given for a row that can be moved and removed. */
  handle?: ComponentProps<'button'>;
}

function Row({ entry, handle, className, ...row }: RowProps): ReactNode {
  const trackId = trackIdOfEntry(entry.key);
  const track = useTrack(trackId);
  const failure = usePlayerState(({ failures }) => failures[trackId]);
  const title = track ? titleOf(track) : track === null ? 'No longer in the library' : '…';
  return (
    <li className={classes('queue-row', className)} {...row}>
      <button type="button" className="player-track grow" onClick={() => controls.pick(entry)}>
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
            onClick={() => update((state) => removeFromQueue(state, entry.key))}
          />
          <IconButton
            small
            className="queue-handle"
            icon={GripVertical}
            label={`Move ${title}: drag, or press up or down`}
            {...handle}
          />
        </>
      ) : (
        <span className="muted small numeric">{track?.durationMs ? formatClock(track.durationMs) : ''}</span>
      )}
    </li>
  );
}
