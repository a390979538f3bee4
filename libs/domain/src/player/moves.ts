import { isQueueKey, trackIdOfItem, type OrderPlace } from './play-order';
import { PLAY_ORDERS } from './play-orders';
import {
  nextRoundOfQueue,
  peekNext,
  peekPrevious,
  playingTrackId,
  waitingInQueue,
  withNotice,
} from './player-state';
import type { PlayerState, PlayingItem } from './player-state';
import { nextSeed } from './random-orders';
import { MAX_QUEUE_LENGTH } from './saved-player';

const RESTART_AFTER_MS = 3000;
const MOST_FAILURES_IN_A_ROW = 25;
const TRAIL_LENGTH = 100;

/** With no source the trail is kept whole, as Repeat plays it again. */
function trailAfter({ trail, playing, source }: PlayerState): readonly string[] {
  if (!playing) return trail;
  return [...trail.filter((key) => key !== playing.key), playing.key].slice(
    -(source ? TRAIL_LENGTH : MAX_QUEUE_LENGTH),
  );
}

/** Moves off the playing track, which leaves the queue if it came from there. */
export function beginItem(state: PlayerState, playing: PlayingItem | null): PlayerState {
  return {
    ...state,
    queue: playing?.key === state.playing?.key ? state.queue : waitingInQueue(state),
    trail: playing?.key === state.playing?.key ? state.trail : trailAfter(state),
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
  if (next.from === 'queue' && waitingInQueue(state).length === 0) {
    const begun = beginItem({ ...state, place: { ...place, seed: nextSeed(place.seed) } }, next);
    return { ...begun, queue: nextRoundOfQueue(state) };
  }
  const moved = next.from === 'queue' ? place : order.step(place, list, next.key, now, 'on');
  return beginItem({ ...state, place: moved }, next);
}

export function playNextItem(state: PlayerState, now: number): PlayerState {
  const next = advance({ ...state, failedInARow: [] }, now);
  return next.playing ? next : withNotice(next, 'No next track.');
}

/** Goes back to what was played before. A first track, or one past its first 3 seconds, starts again unless it is live. */
export function playPreviousItem(state: PlayerState, now: number, isLive: boolean): PlayerState {
  const { playing, trail } = state;
  if (!playing) return withNotice(state, 'Nothing is playing.');
  const key = peekPrevious(state);
  if (!isLive && (key === null || state.positionMs > RESTART_AFTER_MS))
    return { ...state, positionMs: 0, seeks: state.seeks + 1 };
  if (key === null) return withNotice(state, 'No previous track.');
  const begun = beginItem(
    { ...state, failedInARow: [] },
    { key, from: isQueueKey(key) ? 'queue' : 'source' },
  );
  // What is left waits at the front of the queue, so that Next retraces the way. The source needs no such help.
  const isHeldByQueue = (other: string): boolean => isQueueKey(key) || isQueueKey(other);
  const waiting = [playing.key, ...waitingInQueue(state)].filter(
    (other) => other !== key && isHeldByQueue(other),
  );
  const back = { ...begun, trail: trail.filter((other) => other !== key) };
  return isQueueKey(key)
    ? { ...back, queue: [key, ...waiting] }
    : { ...back, queue: waiting, place: placeBackAt(state, key, now) };
}

function placeBackAt({ order: name, place, list }: PlayerState, key: string, now: number): OrderPlace {
  const order = PLAY_ORDERS[name];
  if (key === place.current) return place;
  return key === order.previous(place, list)
    ? order.step(place, list, key, now, 'back')
    : order.pick(place, list, key, now);
}

/** The track is out of the listener's reach. It leaves the player, which goes on only if it was playing. */
export function dropTrack(state: PlayerState, trackId: string, now: number): PlayerState {
  const without = (keys: readonly string[]): string[] => keys.filter((key) => trackIdOfItem(key) !== trackId);
  const list = { ...state.list, keys: without(state.list.keys) };
  const isPlaying = playingTrackId(state) === trackId;
  const rest = {
    ...state,
    source: list.keys.length > 0 ? state.source : null,
    list,
    place: PLAY_ORDERS[state.order].follow(state.place, state.list, list, now),
    queue: without(state.queue),
    trail: without(state.trail),
  };
  if (!isPlaying) return rest;
  const next = advance({ ...rest, playing: null }, now);
  return state.status === 'playing' ? next : { ...next, status: 'stopped' };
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
