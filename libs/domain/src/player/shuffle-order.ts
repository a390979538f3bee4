import { lotOf } from './chance';
import { followHistory, historyAhead, historyEndingIn, previousInHistory } from './play-order';
import type { PlayOrder } from './play-order';

/** Sorting 100,000 keys for every peek would be felt. */
const lastShuffles = new WeakMap<readonly string[], { seed: number; keys: string[] }>();

function shuffled(keys: readonly string[], seed: number): string[] {
  const known = lastShuffles.get(keys);
  if (known?.seed === seed) return known.keys;
  const lots = keys.map((key) => ({ key, lot: lotOf(seed, key) }));
  const sorted = lots.sort((one, other) => one.lot - other.lot).map(({ key }) => key);
  lastShuffles.set(keys, { seed, keys: sorted });
  return sorted;
}

const pick: PlayOrder['pick'] = (place, _list, key) => ({
  ...place,
  current: key,
  history: [...historyEndingIn(place, key), ...historyAhead(place).filter((other) => other !== key)],
});

/** One permutation: the history, and then all other entries by their lots. */
export const shuffleOrder: PlayOrder = {
  label: 'Shuffle',
  description: 'Every track once, then stops',
  shuffle: true,
  repeat: false,
  upcoming(place, { keys }, count) {
    const found = historyAhead(place).slice(0, count);
    const placed = new Set(place.history);
    for (const key of shuffled(keys, place.seed)) {
      if (found.length >= count) break;
      if (!placed.has(key)) found.push(key);
    }
    return found;
  },
  previous: previousInHistory,
  step: (place, list, key, now) =>
    place.history.includes(key) ? { ...place, current: key } : pick(place, list, key, now),
  pick,
  rewind: (place) => ({ ...place, current: null }),
  follow: (place, _before, after) => followHistory(place, after),
};
