import type { Lyrics } from '@ledgerline/domain';
import { MicVocal } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { Track } from '../../api/generated/openapi';
import { Loaded } from '../../api/loaded';
import { useApi } from '../../api/queries';
import { EmptyState } from '../../ui/states';
import { controls } from '../controls';
import { usePlayerState } from '../store';

/** The position is known only four times a second, so a line lights up this much early. */
const LEAD_MS = 150;
const READER_PAUSE_MS = 4000;

export function TrackLyrics({ track }: { track: Track | null | undefined }): ReactNode {
  const isSong = track?.type === 'song';
  const query = useApi(
    '/api/tracks/{id}/lyrics',
    { id: track?.id ?? '' },
    { enabled: isSong, meta: { live: false } },
  );
  const none = (
    <EmptyState icon={MicVocal} title="No lyrics">
      {isSong && 'They are read from the tags, or from an .lrc file with the same name as the track.'}
    </EmptyState>
  );
  if (!isSong) return none;
  return (
    <Loaded query={query}>{({ items: [best] }) => (best ? <Lines key={track.id} {...best} /> : none)}</Loaded>
  );
}

function Lines({ synced, lines }: Lyrics): ReactNode {
  const list = useRef<HTMLOListElement>(null);
  const scrolledByHandAt = useRef(0);
  const sung = usePlayerState(({ positionMs }) =>
    lines.findLastIndex(({ startMs }) => startMs !== null && startMs <= positionMs + LEAD_MS),
  );
  useEffect(() => {
    const line = list.current?.children[sung];
    if (!(line instanceof HTMLElement) || Date.now() - scrolledByHandAt.current < READER_PAUSE_MS) return;
    list.current?.scrollTo({ top: line.offsetTop - list.current.clientHeight * 0.4 });
  }, [sung]);
  const pauseFollowing = (): void => void (scrolledByHandAt.current = Date.now());
  return (
    <ol
      ref={list}
      className={synced ? 'lyrics lyrics-synced' : 'lyrics'}
      aria-label="Lyrics"
      tabIndex={0}
      onWheel={pauseFollowing}
      onTouchMove={pauseFollowing}
    >
      {lines.map(({ startMs, text }, index) => (
        <li key={index} dir="auto" aria-current={index === sung || undefined}>
          {startMs === null || !text ? (
            text
          ) : (
            <button type="button" tabIndex={-1} onClick={() => controls.seekTo(startMs)}>
              {text}
            </button>
          )}
        </li>
      ))}
    </ol>
  );
}
