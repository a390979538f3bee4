import { trackIdOfItem } from './play-order';
import { PLAY_ORDERS } from './play-orders';
import { peekNext, peekPrevious, playingTrackId, waitingInQueue, withNotice } from './player-state';
import type { PlayerState, PlayingItem } from './player-state';

const RESTART_AFTER_MS = 3000;
const MOST_FAILURES_IN_A_ROW = 25;

/** Moves off the playing track, which leaves the queue if it came from there. */
export function beginItem(state: PlayerState, playing: PlayingItem | null): PlayerState {
  return {
    ...state,
    queue: playing?.key === state.playing?.key ? state.queue : waitingInQueue(state),
    playing,
    status: playing ? 'playing' : 'stopped',
    positionMs: 0,
    turn: state.turn + 1,
  };
}

/** Plays an item of the queue or of the source that was picked by hand. */
export function playItem(state: PlayerState, item: PlayingItem, now: number): PlayerState {
  const { order, place, list, queue } = state;
  if (!(item.from === 'queue' ? queue : list.keys).includes(item.key)) return state;
  const moved = item.from === 'queue' ? place : PLAY_ORDERS[order].pick(place, list, item.key, now);
  return beginItem({ ...state, place: moved, failedInARow: [] }, item);
}

/** With nothing left it stops, ready to play the source again. */
function advance(state: PlayerState, now: number): PlayerState {
  const { place, list } = state;
  const order = PLAY_ORDERS[state.order];
  const next = peekNext(state);
  if (!next) return beginItem({ ...state, place: order.rewind(place, list, now) }, null);
  const moved = next.from === 'queue' ? place : order.step(place, list, next.key, now, 'on');
  return beginItem({ ...state, place: moved }, next);
}

export function playNextItem(state: PlayerState, now: number): PlayerState {
  const next = advance({ ...state, failedInARow: [] }, now);
  return next.playing ? next : withNotice(next, 'No next track.');
}

/** Starts the track again after its first 3 seconds, unless it is live; otherwise plays the previous one. */
export function playPreviousItem(state: PlayerState, now: number, isLive: boolean): PlayerState {
  const { order, place, list, playing } = state;
  if (!playing) return withNotice(state, 'Nothing is playing.');
  if (!isLive && state.positionMs > RESTART_AFTER_MS)
    return { ...state, positionMs: 0, seeks: state.seeks + 1 };
  const key = peekPrevious(state);
  if (key === null) return withNotice({ ...state, status: 'stopped', positionMs: 0 }, 'No previous track.');
  const moved = key === place.current ? place : PLAY_ORDERS[order].step(place, list, key, now, 'back');
  return beginItem({ ...state, place: moved, failedInARow: [] }, { key, from: 'source' });
}

/** The track reached its end, which alone counts as having heard it. */
export function finishItem(state: PlayerState, now: number): PlayerState {
  const trackId = playingTrackId(state);
  if (trackId === null) return state;
  const heard = {
    rating: state.list.heard[trackId]?.rating ?? null,
    lastPlayedAt: new Date(now).toISOString(),
  };
  const finished = {
    ...state,
    list: { ...state.list, heard: { ...state.list.heard, [trackId]: heard } },
    failures: Object.fromEntries(Object.entries(state.failures).filter(([id]) => id !== trackId)),
    failedInARow: [],
  };
  return state.repeatOne ? beginItem(finished, state.playing) : advance(finished, now);
}

/** Records the failure and skips ahead, past tracks that have just failed too. It stops after too many in a row. */
export function failItem(state: PlayerState, reason: string, now: number): PlayerState {
  const trackId = playingTrackId(state);
  if (trackId === null) return state;
  const failedInARow = [...state.failedInARow, trackId];
  const noted = withNotice(
    { ...state, failedInARow, failures: { ...state.failures, [trackId]: reason } },
    reason,
  );
  let next = noted;
  for (let tries = failedInARow.length; tries < MOST_FAILURES_IN_A_ROW; tries++) {
    next = advance(next, now);
    if (!next.playing || !failedInARow.includes(trackIdOfItem(next.playing.key))) return next;
  }
  return { ...noted, status: 'stopped', positionMs: 0, failedInARow: [] };
}
