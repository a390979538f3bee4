import { Podcast, Radio, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Track } from '../api/generated/openapi';
import { titleOf } from '../lists/listed-track';
import { Cover } from '../ui/cover';
import { useChapterIndex, useChapters } from './chapters';
import { closePanel, usePlayerState } from './store';
import { bylineOf, coverOf } from './tracks';

const ICONS: Partial<Record<Track['type'], LucideIcon>> = { radio: Radio, 'podcast-episode': Podcast };
const SMALL_COVER = 128;
const LARGE_COVER = 1024;

interface TrackProps {
  /** Undefined while it loads. */
  track: Track | null | undefined;
}

/** Without a size it fills its place. */
export function TrackCover({ track, size }: TrackProps & { size?: number }): ReactNode {
  const src = track && coverOf(track, size ? SMALL_COVER : LARGE_COVER);
  return (
    <Cover
      src={src}
      name={track?.album ?? track?.title ?? ''}
      icon={ICONS[track?.type ?? 'song']}
      size={size}
    />
  );
}

/** The current track's, or after the last track the name of what was played. */
export function TrackNames({ track, linked }: TrackProps & { linked?: boolean }): ReactNode {
  const sourceName = usePlayerState(({ source }) => source?.name);
  const chapters = useChapters(track);
  const chapter = chapters[useChapterIndex(chapters)];
  if (track === null) return <Names title="Nothing is playing" byline={sourceName} />;
  const title = track && titleOf(track);
  const link = linked && track?.type === 'song' && track.albumId && (
    <Link href={`/albums/${track.albumId}`} title="Go to the album" replace onClick={closePanel}>
      {title}
    </Link>
  );
  return (
    <Names
      title={link || title}
      byline={track && [chapter?.title, bylineOf(track)].filter(Boolean).join(' · ')}
    />
  );
}

export function Names({ title, byline }: { title: ReactNode; byline: ReactNode }): ReactNode {
  return (
    <span className="player-names">
      <span className="player-title truncate">{title}</span>
      <span className="muted small truncate">{byline}</span>
    </span>
  );
}
