import { playNextItem } from './moves';
import { firstPlace, isQueueKey, NO_ITEMS, numberInQueue, queueKeys } from './play-order';
import { PLAY_ORDERS } from './play-orders';
import { waitingInQueue, withNotice, type PlayerState } from './player-state';
import { nextSeed, shuffledAfter } from './random-orders';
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
  return isLive ? { ...stopPlaying(state), positionMs: 0 } : { ...state, status: 'paused' };
}

export function togglePlaying(state: PlayerState, now: number, isLive: boolean): PlayerState {
  return state.status === 'playing' ? pausePlaying(state, isLive) : startPlaying(state, now);
}

/** Lets go of the audio, and keeps the place. */
export function stopPlaying(state: PlayerState): PlayerState {
  return { ...state, status: 'stopped' };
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

/** With no source, Shuffle acts on the queue, and turning it off puts the tracks back as they were added. */
export function arrangeQueue(state: PlayerState): PlayerState {
  const waiting = waitingInQueue(state);
  return withWaiting(
    state,
    PLAY_ORDERS[state.order].shuffle
      ? shuffledAfter(waiting, state.place.seed, null)
      : waiting.sort((one, other) => numberInQueue(one) - numberInQueue(other)),
  );
}

/** A source that has played to its end must not follow the tracks that are queued afterwards. */
function withoutEndedSource(state: PlayerState): PlayerState {
  if (state.playing) return state;
  return { ...state, source: null, list: NO_ITEMS, place: firstPlace(nextSeed(state.place.seed)), trail: [] };
}

export function enqueueTracks(
  before: PlayerState,
  trackIds: readonly string[],
  at: 'front' | 'end',
): PlayerState {
  const state = withoutEndedSource(before);
  const keys = queueKeys(
    [...state.queue, ...state.trail],
    trackIds.slice(0, MAX_QUEUE_LENGTH - state.queue.length),
  );
  const isShuffled = at === 'end' && !state.source && PLAY_ORDERS[state.order].shuffle;
  const added = isShuffled ? shuffledAfter(keys, state.place.seed, null) : keys;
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
  const without = (keys: readonly string[]): string[] => keys.filter((other) => other !== key);
  return { ...withWaiting(state, without(waitingInQueue(state))), trail: without(state.trail) };
}

export function clearQueue(state: PlayerState): PlayerState {
  return { ...withWaiting(state, []), trail: state.trail.filter((key) => !isQueueKey(key)) };
}
