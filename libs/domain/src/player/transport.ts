import { playNextItem } from './moves';
import { waitingInQueue, withNotice, type PlayerState } from './player-state';
import { MAX_QUEUE_LENGTH } from './saved-player';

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

function withWaiting(state: PlayerState, waiting: readonly string[]): PlayerState {
  return { ...state, queue: state.playing?.from === 'queue' ? [state.playing.key, ...waiting] : waiting };
}

/** A track may be queued twice, and be in the source too, so each place gets a key of its own. */
function queueKeys(queue: readonly string[], trackIds: readonly string[]): string[] {
  const last = queue.reduce((most, key) => Math.max(most, Number(key.split('#q')[1]) || 0), 0);
  return trackIds.map((id, index) => `${id}#q${last + index + 1}`);
}

export function enqueueTracks(
  state: PlayerState,
  trackIds: readonly string[],
  at: 'front' | 'end',
): PlayerState {
  const added = queueKeys(state.queue, trackIds.slice(0, MAX_QUEUE_LENGTH - state.queue.length));
  const waiting = waitingInQueue(state);
  const queued = withWaiting(state, at === 'front' ? [...added, ...waiting] : [...waiting, ...added]);
  if (added.length === trackIds.length) return queued;
  return withNotice(queued, `The queue is full at ${MAX_QUEUE_LENGTH} tracks, so the rest were left out.`);
}

/** `index` counts the tracks that wait. */
export function moveInQueue(state: PlayerState, key: string, index: number): PlayerState {
  const waiting = waitingInQueue(state);
  if (!waiting.includes(key)) return state;
  const others = waiting.filter((other) => other !== key);
  return withWaiting(state, others.toSpliced(Math.max(index, 0), 0, key));
}

export function removeFromQueue(state: PlayerState, key: string): PlayerState {
  return withWaiting(
    state,
    waitingInQueue(state).filter((other) => other !== key),
  );
}

export function clearQueue(state: PlayerState): PlayerState {
  return withWaiting(state, []);
}
