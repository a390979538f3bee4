import { peekNext, PLAY_ORDERS } from '@ledgerline/domain';
import {
  Keyboard,
  ListOrdered,
  LoaderCircle,
  Pause,
  Play,
  Repeat,
  Repeat1,
  Shuffle,
  SkipBack,
  SkipForward,
  SlidersHorizontal,
  Square,
  Star,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Track } from '../api/generated/openapi';
import { useIsPhone, useSettled } from '../ui/browser';
import { IconButton } from '../ui/button';
import { classes } from '../ui/format';
import { Menu } from '../ui/menu';
import { controls, ORDER_WORDS } from './controls';
import { showDialog, useLineUp, usePlayerState } from './store';

/** A wait shorter than this shows no spinner. */
const BRIEF_WAIT_MS = 400;

export function PlayButton(): ReactNode {
  const isPlaying = usePlayerState(({ status }) => status === 'playing');
  const isWaiting = usePlayerState((state) => isPlaying && state.isWaiting);
  const isSlow = useSettled(isWaiting, BRIEF_WAIT_MS) && isWaiting;
  return (
    <IconButton
      variant="primary"
      className={classes('play-button', isSlow && 'play-button-waiting')}
      icon={isSlow ? LoaderCircle : isPlaying ? Pause : Play}
      label={isPlaying ? 'Pause' : 'Play'}
      onClick={controls.toggle}
    />
  );
}

export function NextButton(): ReactNode {
  const hasNext = peekNext(useLineUp()) !== null;
  return (
    <IconButton
      className="skip-button"
      icon={SkipForward}
      label="Next"
      disabled={!hasNext}
      onClick={controls.next}
    />
  );
}

export function Transport(): ReactNode {
  const { shuffle, repeat } = usePlayerState(({ order }) => PLAY_ORDERS[order]);
  const repeatOne = usePlayerState((state) => state.repeatOne);
  const hasTrack = usePlayerState(({ playing }) => playing !== null);
  return (
    <div className="transport">
      <IconButton icon={Shuffle} label="Shuffle" aria-pressed={shuffle} onClick={controls.toggleShuffle} />
      <IconButton
        className="skip-button"
        icon={SkipBack}
        label="Previous"
        disabled={!hasTrack}
        onClick={controls.previous}
      />
      <PlayButton />
      <NextButton />
      <IconButton
        icon={repeatOne ? Repeat1 : Repeat}
        label={repeatOne ? 'Repeat this track' : 'Repeat'}
        aria-pressed={repeat || repeatOne}
        onClick={controls.cycleRepeat}
      />
    </div>
  );
}

export function StarButton({ track }: { track: Track }): ReactNode {
  return (
    <IconButton
      className="player-star"
      icon={Star}
      label="Star this track"
      aria-pressed={track.starred}
      onClick={controls.toggleStar}
    />
  );
}

export function PlayerMenu(): ReactNode {
  const { label } = usePlayerState(({ order }) => ORDER_WORDS[order]);
  const isPhone = useIsPhone();
  return (
    <Menu
      label="Player options"
      items={[
        { label: `Play order: ${label}`, icon: ListOrdered, onSelect: () => showDialog('order') },
        { label: 'Playback settings', icon: SlidersHorizontal, onSelect: () => showDialog('settings') },
        !isPhone && { label: 'Keyboard shortcuts', icon: Keyboard, onSelect: () => showDialog('shortcuts') },
        { label: 'Stop', icon: Square, onSelect: controls.stop },
      ]}
    />
  );
}
