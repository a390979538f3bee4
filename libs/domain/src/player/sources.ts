import { beginItem, playItem } from './moves';
import { firstPlace, isQueueKey, itemKeys, trackIdOfItem, type ItemList } from './play-order';
import { PLAY_ORDERS, type PlayOrderName } from './play-orders';
import { peekUpcoming, withNotice, type PlayerState } from './player-state';
import { nextSeed } from './random-orders';
import { MAX_QUEUE_LENGTH, type FlatQueue, type PlaySource } from './saved-player';
import { arrangeQueue } from './transport';

/** How much of a source goes into the flat list that other apps see. */
const SHARED_BEHIND = 50;
const SHARED_AHEAD = 500;

/** Plays a new source from `key`, or from where its order begins. The queue waits for that first track. */
export function playFromSource(
  state: PlayerState,
  source: PlaySource,
  list: ItemList,
  key: string | null,
  now: number,
): PlayerState {
  const order = PLAY_ORDERS[state.order];
  const place = order.rewind(firstPlace(nextSeed(state.place.seed)), list, now);
  const first = key ?? order.upcoming(place, list, 1)[0];
  if (first === undefined || !list.keys.includes(first))
    return withNotice(state, 'There is nothing here to play.');
  // The items of the old source have no place in this one.
  const queue = state.queue.filter(isQueueKey);
  return {
    ...playItem({ ...state, source, list, place, queue }, { key: first, from: 'source' }, now),
    trail: [],
  };
}

/** The source's tracks have changed. The playing one goes on, even if it has left. */
export function followSource(state: PlayerState, list: ItemList, now: number): PlayerState {
  return { ...state, list, place: PLAY_ORDERS[state.order].follow(state.place, state.list, list, now) };
}

/** The new order goes on from the current item. */
export function choosePlayOrder(state: PlayerState, name: PlayOrderName, now: number): PlayerState {
  if (name === state.order) return state;
  const { list, place: old } = state;
  const order = PLAY_ORDERS[name];
  const fresh = firstPlace(nextSeed(old.seed));
  const place =
    old.current === null ? order.rewind(fresh, list, now) : order.pick(fresh, list, old.current, now);
  const chosen = { ...state, order: name, place };
  const isMixed = order.shuffle !== PLAY_ORDERS[state.order].shuffle;
  return isMixed && !state.source ? arrangeQueue(chosen) : chosen;
}

/** All that another device, or another app, needs to go on from here. */
export function savedFormOf(state: PlayerState): FlatQueue {
  const { source, order, place, queue, playing, repeatOne, trail, list } = state;
  const walked = PLAY_ORDERS[order].shuffle ? place.history : list.keys;
  const end =
    place.current === null ? 0 : walked.indexOf(place.current) + (playing?.key === place.current ? 0 : 1);
  const behind = walked.slice(Math.max(0, end - SHARED_BEHIND), Math.max(0, end));
  const ahead = peekUpcoming(state, SHARED_AHEAD)
    .map(({ key }) => key)
    .filter((key) => key !== playing?.key && !behind.includes(key));
  const historyEnd = Math.max(place.history.indexOf(place.current ?? '') + 1, MAX_QUEUE_LENGTH);
  const history = place.history.slice(historyEnd - MAX_QUEUE_LENGTH, historyEnd);
  return {
    trackIds: [...behind, ...(playing ? [playing.key] : []), ...ahead].map(trackIdOfItem),
    currentIndex: playing && behind.length,
    positionMs: state.positionMs,
    player: { source, order, place: { ...place, history }, queue, playing, repeatOne, trail },
  };
}

/** The source of a saved queue. That of another app is its flat list. */
export function sourceOfSaved({ player, trackIds }: FlatQueue): PlaySource | null {
  return player ? player.source : { kind: 'tracks', trackIds };
}

/** Restores the saved position without playing. `list` holds the saved source's current tracks. */
export function resumeSaved(state: PlayerState, saved: FlatQueue, list: ItemList, now: number): PlayerState {
  const flatKeys = itemKeys(saved.trackIds);
  const current = flatKeys[saved.currentIndex ?? -1] ?? null;
  const player = saved.player ?? {
    source: sourceOfSaved(saved),
    order: 'linear' as const,
    place: { ...firstPlace(state.place.seed), current },
    queue: [],
    playing: current === null ? null : { key: current, from: 'source' as const },
  };
  // If the current item has left the source since, the flat list tells which rows came before it.
  const before = { ...list, keys: [...flatKeys, ...list.keys] };
  const resumed = followSource({ ...state, trail: [], ...player, list: before }, list, now);
  return { ...beginItem(resumed, resumed.playing), status: 'stopped', positionMs: saved.positionMs };
}
