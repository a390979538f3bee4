import { playingTrackId } from '@ledgerline/domain';
import { ListEnd, ListStart, Pause, Play, RotateCcw, Text } from 'lucide-react';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { useAction } from '../api/queries';
import type { Item } from '../api/routes';
import { titleOf } from '../lists/listed-track';
import { useGrowingRows } from '../lists/rows';
import { VirtualList, WhenListed } from '../lists/virtual-list';
import { usePlayer } from '../player/start-playing';
import { usePlayerState } from '../player/store';
import { IconButton } from '../ui/button';
import { Dialog, openDialog } from '../ui/dialog';
import { formatDate, formatLength } from '../ui/format';
import { Menu } from '../ui/menu';
import { EmptyState } from '../ui/states';
import './podcasts.css';

type Episode = Item<'/api/episodes'>;

const PAGE_SIZE = 100;

/** Of one podcast, or of all. */
export function EpisodeList({ feed }: { feed?: string }): ReactNode {
  const rows = useGrowingRows('/api/episodes', { feed }, PAGE_SIZE);
  return (
    <WhenListed
      rows={rows}
      empty={<EmptyState title="No episodes yet">They come with the next refresh.</EmptyState>}
    >
      <VirtualList
        label="Episodes"
        className="line-list"
        rows={rows}
        keyOf={(episode) => episode.id}
        height={84}
      >
        {(episode) => <EpisodeRow episode={episode} showPodcast={!feed} />}
      </VirtualList>
    </WhenListed>
  );
}

function progressOf({ durationMs, positionMs, playCount }: Episode): string | null {
  if (positionMs) return durationMs ? `${formatLength(Math.max(0, durationMs - positionMs))} left` : 'Begun';
  if (playCount > 0) return 'Played';
  return durationMs ? formatLength(durationMs) : null;
}

export function EpisodeRow({ episode, showPodcast }: { episode: Episode; showPodcast: boolean }): ReactNode {
  const { id, album, description, publishedAt, durationMs } = episode;
  const playingAtMs = usePlayerState((state) =>
    state.status === 'playing' && playingTrackId(state) === id
      ? Math.floor(state.positionMs / 1000) * 1000
      : 0,
  );
  const positionMs = playingAtMs || episode.positionMs;
  const title = titleOf(episode);
  const player = usePlayer();
  const isCurrent = player.current?.id === id;
  const isPlaying = isCurrent && player.isPlaying;
  const forgetPosition = useAction(() =>
    api.put('/api/tracks/{id}/position', { id, body: { positionMs: null } }),
  );
  const showNotes = (): void =>
    openDialog((close) => (
      <Dialog wide title={title} onClose={close}>
        <p className="show-notes" tabIndex={0}>
          {description ?? 'This episode has no notes.'}
        </p>
      </Dialog>
    ));
  return (
    <div className="line episode">
      <IconButton
        variant={isCurrent ? 'primary' : 'secondary'}
        icon={isPlaying ? Pause : Play}
        label={`${isPlaying ? 'Pause' : 'Play'} ${title}`}
        onClick={() =>
          isCurrent
            ? player.toggle()
            : player.play({ kind: 'tracks', name: album ?? 'Podcasts', trackIds: [id] })
        }
      />
      <div className="line-text">
        <button type="button" className="line-title truncate" onClick={showNotes}>
          {title}
        </button>
        <span className="muted small truncate">{description?.slice(0, 300)}</span>
        <span className="muted small truncate">
          {[
            showPodcast && album,
            publishedAt && formatDate(publishedAt),
            progressOf({ ...episode, positionMs }),
          ]
            .filter(Boolean)
            .join(' · ')}
          {positionMs && durationMs ? (
            <progress aria-label="Heard so far" value={positionMs} max={durationMs} />
          ) : null}
        </span>
      </div>
      <Menu
        label={`More for ${title}`}
        items={[
          { label: 'Play next', icon: ListStart, onSelect: () => player.playNext([episode]) },
          { label: 'Add to queue', icon: ListEnd, onSelect: () => player.addToQueue([episode]) },
          { label: 'Show notes', icon: Text, onSelect: showNotes },
          positionMs !== null && {
            label: 'Forget where I stopped',
            icon: RotateCcw,
            onSelect: () => forgetPosition.mutate(),
          },
        ]}
      />
    </div>
  );
}
