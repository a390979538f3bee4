import { firstPlace, isQueueKey, NO_ITEMS, trackIdOfItem, type ItemList } from './play-order';
import { PLAY_ORDERS } from './play-orders';
import { nextSeed, shuffledAfter } from './random-orders';
import type { SavedPlayer } from './saved-player';

export type PlayingItem = NonNullable<SavedPlayer['playing']>;

/** Each rule maps a state to the next. The audio output watches `turn`, `seeks` and `status`. */
export interface PlayerState extends SavedPlayer {
  trail: readonly string[];
  list: ItemList;
  status: 'stopped' | 'paused' | 'playing';
  positionMs: number;
  /** Counts the times that a track was begun, the same one again included. */
  turn: number;
  /** Counts the jumps within a track. */
  seeks: number;
  /** From 0 to 1. */
  volume: number;
  muted: boolean;
  /** Why a track could not be played, by its id. */
  failures: Readonly<Record<string, string>>;
  /** The ids of the tracks that have failed since one last ended or was chosen. */
  failedInARow: readonly string[];
  /** Something to tell the listener. */
  notice: { text: string } | null;
}

export function idlePlayer(seed: number): PlayerState {
  return {
    source: null,
    list: NO_ITEMS,
    order: 'linear',
    place: firstPlace(seed),
    queue: [],
    playing: null,
    repeatOne: false,
    trail: [],
    status: 'stopped',
    positionMs: 0,
    turn: 0,
    seeks: 0,
    volume: 1,
    muted: false,
    failures: {},
    failedInARow: [],
    notice: null,
  };
}

export function playingTrackId({ playing }: PlayerState): string | null {
  return playing && trackIdOfItem(playing.key);
}

/** A queued track stays in the queue while it plays. These are the others. */
export function waitingInQueue({ queue, playing }: PlayerState): string[] {
  return queue.filter((key) => key !== playing?.key);
}

/** With no source, Repeat plays the queue again: what follows the tracks that wait. */
export function nextRoundOfQueue(state: PlayerState): string[] {
  const { source, order, trail, playing, place } = state;
  if (source || !playing || !PLAY_ORDERS[order].repeat) return [];
  const rest = [playing.key, ...waitingInQueue(state)];
  const isLeft = new Set(rest);
  const round = [...trail.filter((key) => !isLeft.has(key)), ...rest];
  return PLAY_ORDERS[order].shuffle ? shuffledAfter(round, nextSeed(place.seed), rest.at(-1) ?? null) : round;
}

/** The queue comes before the source. */
export function peekUpcoming(state: PlayerState, count: number): PlayingItem[] {
  const waiting = waitingInQueue(state);
  const queued = (waiting.length > 0 ? waiting : nextRoundOfQueue(state)).slice(0, count);
  const listed = PLAY_ORDERS[state.order].upcoming(state.place, state.list, count - queued.length);
  return [
    ...queued.map((key) => ({ key, from: 'queue' as const })),
    ...listed.map((key) => ({ key, from: 'source' as const })),
  ];
}

export function peekNext(state: PlayerState): PlayingItem | null {
  return peekUpcoming(state, 1)[0] ?? null;
}

/** The few items that play next if each is left to end. */
export function peekFollowing(state: PlayerState): PlayingItem[] {
  return state.repeatOne && state.playing ? [state.playing] : peekUpcoming(state, 3);
}

/** What was played last, or else what the order has before the playing track. */
export function peekPrevious({ order, place, list, playing, trail }: PlayerState): string | null {
  if (!playing) return null;
  const last = trail.findLast((key) => key !== playing.key && (isQueueKey(key) || list.keys.includes(key)));
  if (last !== undefined) return last;
  return playing.key === place.current ? PLAY_ORDERS[order].previous(place, list) : place.current;
}

export function withNotice(state: PlayerState, text: string): PlayerState {
  return { ...state, notice: { text } };
}
