import { playNextItem } from './moves';
import { withNotice } from './player-state';
import type { PlayerState } from './player-state';

const clamp = (value: number, most: number): number => Math.min(Math.max(value, 0), most);

/** With no current track, it takes the first of the queue, or else of the source. */
export function startPlaying(state: PlayerState, now: number): PlayerState {
  if (!state.playing) return playNextItem(state, now);
  return state.status === 'playing' ? state : { ...state, status: 'playing' };
}

/** A live stream cannot be paused, so it stops. */
export function pausePlaying(state: PlayerState, isLive: boolean): PlayerState {
  if (state.status !== 'playing') return state;
  return isLive ? stopPlaying(state) : { ...state, status: 'paused' };
}

export function togglePlaying(state: PlayerState, now: number, isLive: boolean): PlayerState {
  return state.status === 'playing' ? pausePlaying(state, isLive) : startPlaying(state, now);
}

/** Lets go of the audio, and keeps the place in the source. */
export function stopPlaying(state: PlayerState): PlayerState {
  return { ...state, status: 'stopped', positionMs: 0 };
}

/** For a fault that is not the track's, such as no output or no server: nothing is skipped. */
export function interruptPlaying(state: PlayerState, reason: string): PlayerState {
  return withNotice({ ...state, status: 'stopped' }, reason);
}

/** A track without a duration is not seekable. */
export function seekPlaying(state: PlayerState, positionMs: number, durationMs: number | null): PlayerState {
  if (!state.playing || durationMs === null) return state;
  return { ...state, positionMs: clamp(positionMs, durationMs), seeks: state.seeks + 1 };
}

/** Moving the volume ends a mute. */
export function changeVolume(state: PlayerState, volume: number): PlayerState {
  return { ...state, volume: clamp(volume, 1), muted: false };
}

export function changeMute(state: PlayerState, muted: boolean): PlayerState {
  return { ...state, muted };
}
