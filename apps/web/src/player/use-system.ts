import { useEffect } from 'react';
import type { Track } from '../api/generated/openapi';
import { titleOf } from '../lists/listed-track';
import { controls, SEEK_STEP_MS } from './controls';
import { playerState, usePlayerState } from './store';
import { bylineOf, coverOf, durationOf, isSpoken } from './tracks';

const ARTWORK_SIZE = 512;

const session = 'mediaSession' in navigator ? navigator.mediaSession : null;

function handlersFor(track: Track): Partial<Record<MediaSessionAction, MediaSessionActionHandler | null>> {
  // An iPhone shows the jumps in place of next and previous, which suits only a book or a podcast.
  const jump = (direction: number): MediaSessionActionHandler | null =>
    isSpoken(track)
      ? ({ seekOffset }) => controls.seekBy(direction * (seekOffset ? seekOffset * 1000 : SEEK_STEP_MS))
      : null;
  return {
    play: controls.play,
    pause: controls.pause,
    stop: controls.stop,
    nexttrack: controls.next,
    previoustrack: controls.previous,
    seekto: ({ seekTime = 0 }) => controls.seekTo(seekTime * 1000),
    seekforward: jump(1),
    seekbackward: jump(-1),
  };
}

/** Media keys, the lock screen and the like. */
export function useMediaSession(track: Track | null | undefined): void {
  const isPlaying = usePlayerState(({ status }) => status === 'playing');
  const durationMs = usePlayerState(({ measuredMs }) => durationOf(track, measuredMs));
  const playbackRate = usePlayerState(({ speed }) => (isSpoken(track) ? speed : 1));
  const cue = usePlayerState(({ turn, seeks, isWaiting }) => `${turn} ${seeks} ${isWaiting}`);

  useEffect(() => {
    if (!session || !track) return undefined;
    const src = coverOf(track, ARTWORK_SIZE);
    const artwork = src ? [{ src, sizes: `${ARTWORK_SIZE}x${ARTWORK_SIZE}` }] : [];
    session.metadata = new MediaMetadata({
      title: titleOf(track),
      artist: bylineOf(track),
      album: track.album ?? '',
      artwork,
    });
    for (const [action, handler] of Object.entries(handlersFor(track))) {
      session.setActionHandler(action as MediaSessionAction, handler);
    }
    return () => void (session.metadata = null);
  }, [track]);

  // The element's own time runs on through joined tracks, so the system is told the track's.
  useEffect(() => {
    if (!session) return;
    session.playbackState = isPlaying ? 'playing' : 'paused';
    const positionMs = Math.min(playerState().positionMs, durationMs ?? 0);
    session.setPositionState(
      durationMs ? { duration: durationMs / 1000, position: positionMs / 1000, playbackRate } : undefined,
    );
  }, [isPlaying, durationMs, playbackRate, cue]);
}

export function useWindowTitle(track: Track | null | undefined): void {
  const status = usePlayerState((state) => state.status);
  const name = track && [titleOf(track), track.artist].filter(Boolean).join(' – ');
  useEffect(() => {
    if (!name || status === 'stopped') return undefined;
    const plain = document.title;
    document.title = `${name}${status === 'paused' ? ' (paused)' : ''} · ${plain}`;
    return () => void (document.title = plain);
  }, [name, status]);
}
