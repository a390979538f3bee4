import { waitingInQueue, withNotice } from './player-state';
import type { PlayerState } from './player-state';
import { MAX_QUEUE_LENGTH } from './saved-player';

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
