import { BookOpen, ListMusic, MicVocal } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Track } from '../api/generated/openapi';
import { useIsPhone } from '../ui/browser';
import { IconButton } from '../ui/button';
import { NextButton, PlayButton, PlayerMenu, StarButton, Transport } from './buttons';
import { useChapters } from './chapters';
import { Overlays } from './overlays/overlays';
import { useShortcuts } from './shortcuts';
import { ProgressLine, SeekBar, Volume } from './sliders';
import { SpeedButton } from './speed';
import { togglePanel, usePlayerState } from './store';
import { TrackCover, TrackNames } from './track-names';
import { useCurrentTrack } from './tracks';
import { useBackgroundWork } from './use-background';
import { useMediaSession, useWindowTitle } from './use-system';
import './player-bar.css';

interface BarProps {
  track: Track | null | undefined;
}

/** The player's home: mount it once, for a user who is signed in. It shows once there is something to play. */
export function PlayerBar(): ReactNode {
  const track = useCurrentTrack();
  const hasMusic = usePlayerState(
    ({ playing, list, queue }) => playing !== null || list.keys.length + queue.length > 0,
  );
  const hasOverlay = usePlayerState(({ panel, dialog }) => panel !== null || dialog !== null);
  const Bar = useIsPhone() ? PhoneBar : DesktopBar;
  useBackgroundWork();
  useShortcuts();
  useMediaSession(track);
  useWindowTitle(track);
  return (
    <section className="player" aria-label="Player">
      {hasMusic && <Bar track={track} />}
      {hasOverlay && <Overlays />}
    </section>
  );
}

function PhoneBar({ track }: BarProps): ReactNode {
  return (
    <div className="player-bar player-bar-phone">
      <ProgressLine track={track} />
      <button type="button" className="player-track grow" onClick={() => togglePanel('now-playing')}>
        <span className="visually-hidden">Now playing:</span>
        <TrackCover track={track} size={44} />
        <TrackNames track={track} />
      </button>
      <PlayButton />
      <NextButton />
    </div>
  );
}

function DesktopBar({ track }: BarProps): ReactNode {
  const hasChapters = useChapters(track).length > 0;
  const isQueueOpen = usePlayerState(({ panel }) => panel === 'queue');
  return (
    <div className="player-bar player-bar-desktop">
      <div className="player-track">
        <button type="button" aria-label="Now playing" onClick={() => togglePanel('now-playing')}>
          <TrackCover track={track} size={56} />
        </button>
        <TrackNames track={track} linked />
        {track && <StarButton track={track} />}
      </div>
      <div>
        <Transport />
        <SeekBar track={track} />
      </div>
      <div className="player-tools">
        <SpeedButton track={track} />
        <IconButton
          icon={hasChapters ? BookOpen : MicVocal}
          label={hasChapters ? 'Chapters' : 'Lyrics'}
          onClick={() => togglePanel('now-playing')}
        />
        <IconButton
          icon={ListMusic}
          label="Queue"
          aria-pressed={isQueueOpen}
          onClick={() => togglePanel('queue')}
        />
        <Volume />
        <PlayerMenu />
      </div>
    </div>
  );
}
