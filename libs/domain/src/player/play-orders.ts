import { followHistory, indexOfCurrent, survivorIn } from './play-order';
import type { ItemList, OrderPlace, PlayOrder } from './play-order';
import { randomOrder, shuffleLoopOrder, shuffleOrder } from './random-orders';

const moveTo: PlayOrder['pick'] = (place, _list, key) => ({ ...place, current: key });

const linearOrder: PlayOrder = {
  shuffle: false,
  repeat: false,
  upcoming(place, { keys }, count) {
    const next = indexOfCurrent(keys, place) + 1;
    return keys.slice(next, next + count);
  },
  previous: (place, { keys }) => keys[indexOfCurrent(keys, place) - 1] ?? null,
  step: moveTo,
  pick: moveTo,
  rewind: (place) => ({ ...place, current: null }),
  follow: (place, before, after) => ({
    ...place,
    current: survivorIn(before.keys, place, new Set(after.keys)),
  }),
};

const loopOrder: PlayOrder = {
  ...linearOrder,
  repeat: true,
  upcoming(place, list, count) {
    const rest = linearOrder.upcoming(place, list, count);
    return [...rest, ...list.keys.slice(0, Math.min(count, list.keys.length) - rest.length)];
  },
  previous: (place, list) =>
    place.current === null ? null : (linearOrder.previous(place, list) ?? list.keys.at(-1) ?? null),
};

/** Its history holds the items that are used up. */
function waiting({ history }: OrderPlace, { keys }: ItemList): string[] {
  const used = new Set(history);
  return keys.filter((key) => !used.has(key));
}

const useUpAndMoveTo: PlayOrder['pick'] = (place, _list, key) => {
  const used = place.current === null ? place.history : [...place.history, place.current];
  return { ...place, current: key, history: used.filter((other) => other !== key) };
};

const queueOrder: PlayOrder = {
  shuffle: false,
  repeat: false,
  upcoming: (place, list, count) =>
    waiting(place, list)
      .filter((key) => key !== place.current)
      .slice(0, count),
  previous: (place, list) => linearOrder.previous(place, { ...list, keys: waiting(place, list) }),
  step: useUpAndMoveTo,
  pick: useUpAndMoveTo,
  rewind: (place) => ({ ...place, current: null, history: [] }),
  follow: (place, _before, after) => followHistory(place, after),
};

/** The registry. The rules, the API and the menu all read it. */
export const PLAY_ORDERS = {
  linear: linearOrder,
  'linear-loop': loopOrder,
  shuffle: shuffleOrder,
  'shuffle-loop': shuffleLoopOrder,
  'random-equal-weights': randomOrder(() => 1),
  'random-by-age': randomOrder((age) => Math.log(age)),
  'random-by-rating': randomOrder((_age, rating) => rating),
  'random-by-age-and-rating': randomOrder((age, rating) => Math.log(age) * (rating + 1)),
  queue: queueOrder,
} satisfies Record<string, PlayOrder>;

export type PlayOrderName = keyof typeof PLAY_ORDERS;

export const PLAY_ORDER_NAMES = Object.keys(PLAY_ORDERS) as PlayOrderName[];

export function playOrderFor({ shuffle, repeat }: Pick<PlayOrder, 'shuffle' | 'repeat'>): PlayOrderName {
  if (shuffle) return repeat ? 'shuffle-loop' : 'shuffle';
  return repeat ? 'linear-loop' : 'linear';
}
