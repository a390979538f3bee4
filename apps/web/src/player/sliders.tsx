import { Volume1, Volume2, VolumeX } from 'lucide-react';
import { useState, type ComponentProps, type CSSProperties, type ReactNode } from 'react';
import type { Track } from '../api/generated/openapi';
import { IconButton } from '../ui/button';
import { formatClock } from '../ui/format';
import { controls } from './controls';
import { canSetVolume } from './speakers';
import { update, usePlayerState } from './store';
import { durationOf, isLive } from './tracks';

const ARROW_STEP_MS = 5000;

function filled(share: number): CSSProperties {
  return { '--filled': `${Math.min(100, share * 100 || 0)}%` } as CSSProperties;
}

export function Slider(props: ComponentProps<'input'> & { value: number; max: number }): ReactNode {
  return <input type="range" className="slider" min={0} style={filled(props.value / props.max)} {...props} />;
}

function useProgress(track: Track | null | undefined): { positionMs: number; durationMs: number | null } {
  return {
    positionMs: usePlayerState((state) => state.positionMs),
    durationMs: usePlayerState(({ measuredMs }) => durationOf(track, measuredMs)),
  };
}

export function ProgressLine({ track }: { track: Track | null | undefined }): ReactNode {
  const { positionMs, durationMs } = useProgress(track);
  return <div className="progress-line" style={filled(durationMs ? positionMs / durationMs : 0)} />;
}

/** While it is dragged it only shows the time; the audio follows when it is let go. */
export function SeekBar({ track }: { track: Track | null | undefined }): ReactNode {
  const { positionMs, durationMs } = useProgress(track);
  const showsTimeLeft = usePlayerState((state) => state.showsTimeLeft);
  const [draggedMs, setDraggedMs] = useState<number | null>(null);
  const shownMs = draggedMs ?? positionMs;
  const total = formatClock(durationMs ?? 0);
  const end = showsTimeLeft && durationMs ? `−${formatClock(durationMs - shownMs)}` : total;
  return (
    <div className="seek-bar numeric">
      <span>{formatClock(shownMs)}</span>
      <Slider
        aria-label="Position"
        aria-valuetext={`${formatClock(shownMs)} of ${total}`}
        disabled={!durationMs}
        max={durationMs ?? 1}
        value={durationMs ? Math.round(shownMs) : 0}
        onPointerDown={() => setDraggedMs(positionMs)}
        onChange={({ target }) => (draggedMs === null ? controls.seekTo : setDraggedMs)(target.valueAsNumber)}
        onPointerUp={({ currentTarget }) => {
          if (draggedMs !== null) controls.seekTo(currentTarget.valueAsNumber);
          setDraggedMs(null);
        }}
        onPointerCancel={() => setDraggedMs(null)}
        onKeyDown={(event) => {
          const direction = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
          if (direction === undefined) return;
          event.preventDefault();
          controls.seekBy(direction * ARROW_STEP_MS);
        }}
      />
      {isLive(track) ? (
        <span>Live</span>
      ) : (
        <button
          type="button"
          title={showsTimeLeft ? 'Show the length' : 'Show the time left'}
          onClick={() => update(() => ({ showsTimeLeft: !showsTimeLeft }))}
        >
          {end}
        </button>
      )}
    </div>
  );
}

export function Volume(): ReactNode {
  const muted = usePlayerState((state) => state.muted);
  const percent = usePlayerState(({ volume }) => (muted ? 0 : Math.round(volume * 100)));
  const icon = percent === 0 ? VolumeX : percent < 50 ? Volume1 : Volume2;
  return (
    <div className="volume">
      <IconButton icon={icon} label="Mute" aria-pressed={muted} onClick={controls.toggleMute} />
      {canSetVolume() && (
        <Slider
          aria-label="Volume"
          max={100}
          step={2}
          value={percent}
          onChange={({ target }) => controls.setVolume(target.valueAsNumber / 100)}
        />
      )}
    </div>
  );
}
