import { ChevronDown } from 'lucide-react';
import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { useIsPhone } from '../../ui/browser';
import { IconButton } from '../../ui/button';
import { hueOf } from '../../ui/cover';
import type { Option } from '../../ui/fields';
import { Tabs } from '../../ui/page';
import { Toasts } from '../../ui/toast';
import { PlayerMenu, StarButton, Transport } from '../buttons';
import { useChapters } from '../chapters';
import { SeekBar, Volume } from '../sliders';
import { SpeedButton } from '../speed';
import { closePanel, usePlayerState } from '../store';
import { TrackCover, TrackNames } from '../track-names';
import { useCurrentTrack } from '../tracks';
import { ChapterList } from './chapter-list';
import { TrackLyrics } from './lyrics';
import { Queue } from './queue';

type View = 'cover' | 'chapters' | 'lyrics' | 'queue';

const VIEWS: Option<View>[] = [
  { value: 'cover', label: 'Cover' },
  { value: 'chapters', label: 'Chapters' },
  { value: 'lyrics', label: 'Lyrics' },
  { value: 'queue', label: 'Queue' },
];

const isOwnEntry = (): boolean => (history.state as { nowPlaying?: boolean } | null)?.nowPlaying === true;

/** It has an entry in the history while it is open, so that Back closes it and stays on the page. */
function useClosingByBack(): void {
  useEffect(() => {
    // Past the router, for which nothing changes.
    if (!isOwnEntry()) History.prototype.pushState.call(history, { nowPlaying: true }, '');
    addEventListener('popstate', closePanel);
    return () => {
      removeEventListener('popstate', closePanel);
      if (isOwnEntry()) history.back();
    };
  }, []);
}

/** Fills the screen. A phone shows one view at a time; a wider screen has the cover beside the others. */
export function NowPlaying(): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const track = useCurrentTrack();
  const sourceName = usePlayerState(({ playing, source }) =>
    playing?.from === 'queue' ? 'the queue' : source?.name,
  );
  const isPhone = useIsPhone();
  const [chosen, setChosen] = useState<View>('cover');
  const chapters = useChapters(track);
  const views = VIEWS.filter(({ value }) =>
    value === 'cover' ? isPhone : value !== 'chapters' || chapters.length > 0,
  );
  const view = (views.find(({ value }) => value === chosen) ?? views[0])?.value ?? 'lyrics';
  useClosingByBack();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // On its first button, the space bar would close it instead of pausing.
    dialog?.focus();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className="now-playing"
      aria-label="Now playing"
      tabIndex={-1}
      style={hueOf(track?.album ?? '')}
      onClose={({ target }) => target === ref.current && closePanel()}
    >
      <div className="now-playing-head">
        <IconButton icon={ChevronDown} label="Close" onClick={closePanel} />
        <span className="muted small truncate">
          {sourceName ? `Playing from ${sourceName}` : 'Now playing'}
        </span>
        <PlayerMenu />
      </div>
      {(view === 'cover' || !isPhone) && (
        <div className="now-playing-cover">
          <TrackCover track={track} />
        </div>
      )}
      {view !== 'cover' && (
        <div className="now-playing-view">
          {view === 'chapters' && <ChapterList chapters={chapters} />}
          {view === 'lyrics' && <TrackLyrics track={track} />}
          {view === 'queue' && <Queue />}
        </div>
      )}
      <div className="now-playing-controls">
        <div className="player-track">
          <TrackNames track={track} linked />
          <SpeedButton track={track} />
          {track && <StarButton track={track} />}
        </div>
        <SeekBar track={track} />
        <Transport />
        {!isPhone && <Volume />}
      </div>
      <Tabs label="View" tabs={views} value={view} onChange={setChosen} />
      {/* The page's own messages are behind this dialog. */}
      <Toasts />
    </dialog>
  );
}
