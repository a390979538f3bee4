import {
  firstPlace,
  followHistory,
  historyAhead,
  historyEndingIn,
  previousInHistory,
  trackIdOfItem,
} from './play-order';
import type { ItemList, OrderPlace, PlayOrder } from './play-order';

const HISTORY_LENGTH = 50;
const LEAST_RATING = 0.01;
const UNRATED = 2.5;

/** `age` is the seconds since the last play, at least 1. */
type Weigh = (age: number, rating: number) => number;

function weightsOf(weigh: Weigh, { current }: OrderPlace, { keys, heard }: ItemList, now: number): number[] {
  const playing = current === null ? null : trackIdOfItem(current);
  return keys.map(trackIdOfItem).map((trackId) => {
    const { rating = null, lastPlayedAt = null } = heard[trackId] ?? {};
    const lastPlayed = lastPlayedAt === null ? 0 : Date.parse(lastPlayedAt);
    const age = trackId === playing ? 1 : Math.max(1, (now - lastPlayed) / 1000);
    return weigh(age, rating === null || rating < LEAST_RATING ? UNRATED : rating);
  });
}

/** Goes forward in its history where it can, and otherwise draws by weight. It never ends. */
export function randomOrder(weigh: Weigh): PlayOrder {
  const draw = (place: OrderPlace, list: ItemList, now: number): OrderPlace => {
    const seed = nextSeed(place.seed);
    const index = weightedIndex(weightsOf(weigh, place, list, now), fractionOf(seed));
    return { ...place, seed, drawn: list.keys[index] ?? null };
  };
  const pick: PlayOrder['pick'] = (place, list, key, now) =>
    draw({ ...place, current: key, history: historyEndingIn(place, key).slice(-HISTORY_LENGTH) }, list, now);

  return {
    shuffle: true,
    repeat: true,
    upcoming: (place, _list, count) =>
      [...historyAhead(place), ...(place.drawn === null ? [] : [place.drawn])].slice(0, count),
    previous: previousInHistory,
    step(place, list, key, now, direction) {
      const isKnown = direction === 'back' || historyAhead(place).length > 0;
      return isKnown ? { ...place, current: key } : pick(place, list, key, now);
    },
    pick,
    rewind: (place, list, now) => draw({ ...place, current: null, history: [] }, list, now),
    follow(place, before, after, now) {
      const followed = followHistory(place, after);
      const wasOnlyChoice = before.keys.length === 1;
      const isDrawStale = wasOnlyChoice || followed.drawn === null || followed.current !== place.current;
      return isDrawStale ? draw(followed, after, now) : followed;
    },
  };
}

/** Cached, as sorting 100,000 keys for each call of `upcoming` is too slow. */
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

/** One permutation: the history, and then all other items in an order that the seed fixes. */
export const shuffleOrder: PlayOrder = {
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

/** A shuffle that does not begin with the item that has just played. */
export function shuffledAfter(keys: readonly string[], seed: number, last: string | null): string[] {
  const round = shuffled(keys, seed);
  return round[0] === last ? [...round.slice(1, 2), last, ...round.slice(2)] : round;
}

/** One shuffle after another, each with a seed of its own. */
export const shuffleLoopOrder: PlayOrder = {
  ...shuffleOrder,
  repeat: true,
  upcoming(place, list, count) {
    const rest = shuffleOrder.upcoming(place, list, count);
    if (rest.length > 0) return rest;
    return shuffledAfter(list.keys, nextSeed(place.seed), place.current).slice(0, count);
  },
  step(place, list, key, now, direction) {
    const isRoundOver = direction === 'on' && shuffleOrder.upcoming(place, list, 1).length === 0;
    return shuffleOrder.step(
      isRoundOver ? firstPlace(nextSeed(place.seed)) : place,
      list,
      key,
      now,
      direction,
    );
  },
};

const RANGE = 2 ** 32;
const GOLDEN_STEP = 0x9e3779b9;

export function nextSeed(seed: number): number {
  return (seed + GOLDEN_STEP) >>> 0;
}

/** From 0 up to 1, evenly spread over seeds. */
function fractionOf(seed: number): number {
  let bits = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / RANGE;
}

/** A random number that a key and a seed fix. Sorting by it shuffles a list the same way on every device. */
function lotOf(seed: number, key: string): number {
  let bits = fractionOf(seed) * RANGE;
  for (let index = 0; index < key.length; index++) {
    bits = Math.imul(bits ^ key.charCodeAt(index), GOLDEN_STEP);
    bits ^= bits >>> 15;
  }
  return fractionOf(bits);
}

/** The index that `fraction` falls on, in proportion to the weights, or evenly if all are 0. */
function weightedIndex(weights: readonly number[], fraction: number): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (total === 0) return Math.floor(fraction * weights.length);
  let left = fraction * total;
  const index = weights.findIndex((weight) => (left -= weight) < 0);
  return index < 0 ? weights.findLastIndex((weight) => weight > 0) : index;
}
