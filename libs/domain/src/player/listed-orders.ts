import type { EntryList } from './entries';
import { followHistory, indexOfCurrent, survivorIn } from './play-order';
import type { OrderPlace, PlayOrder } from './play-order';

const moveTo: PlayOrder['pick'] = (place, _list, key) => ({ ...place, current: key });

export const linearOrder: PlayOrder = {
  label: 'In order',
  description: 'From first to last, then stops',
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

export const loopOrder: PlayOrder = {
  ...linearOrder,
  label: 'In order, repeating',
  description: 'Starts again after the last',
  repeat: true,
  upcoming(place, list, count) {
    const rest = linearOrder.upcoming(place, list, count);
    return [...rest, ...list.keys.slice(0, Math.min(count, list.keys.length) - rest.length)];
  },
  previous: (place, list) =>
    place.current === null ? null : (linearOrder.previous(place, list) ?? list.keys.at(-1) ?? null),
};

/** Its history holds the entries that are used up. */
function waiting({ history }: OrderPlace, { keys }: EntryList): string[] {
  const used = new Set(history);
  return keys.filter((key) => !used.has(key));
}

const useUpAndMoveTo: PlayOrder['pick'] = (place, _list, key) => {
  const used = place.current === null ? place.history : [...place.history, place.current];
  return { ...place, current: key, history: used.filter((other) => other !== key) };
};

export const queueOrder: PlayOrder = {
  label: 'As a queue',
  description: 'Always from the top; a track leaves once it has played',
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
