import { fractionOf, nextSeed, weightedIndex } from './chance';
import { trackIdOfEntry } from './entries';
import type { EntryList } from './entries';
import { followHistory, historyAhead, historyEndingIn, previousInHistory } from './play-order';
import type { OrderPlace, PlayOrder } from './play-order';

const HISTORY_LENGTH = 50;
const LEAST_RATING = 0.01;
const UNRATED = 2.5;

/** `age` is the seconds since the last play, at least 1. */
type Weigh = (age: number, rating: number) => number;

function weightsOf(weigh: Weigh, { current }: OrderPlace, { keys, heard }: EntryList, now: number): number[] {
  const playing = current === null ? null : trackIdOfEntry(current);
  return keys.map(trackIdOfEntry).map((trackId) => {
    const { rating = null, lastPlayedAt = null } = heard[trackId] ?? {};
    const lastPlayed = lastPlayedAt === null ? 0 : Date.parse(lastPlayedAt);
    const age = trackId === playing ? 1 : Math.max(1, (now - lastPlayed) / 1000);
    return weigh(age, rating === null || rating < LEAST_RATING ? UNRATED : rating);
  });
}

/** Goes forward in its history where it can, and otherwise draws by weight. It never ends. */
export function randomOrder(label: string, description: string, weigh: Weigh): PlayOrder {
  const draw = (place: OrderPlace, list: EntryList, now: number): OrderPlace => {
    const seed = nextSeed(place.seed);
    const index = weightedIndex(weightsOf(weigh, place, list, now), fractionOf(seed));
    return { ...place, seed, drawn: list.keys[index] ?? null };
  };
  const pick: PlayOrder['pick'] = (place, list, key, now) =>
    draw({ ...place, current: key, history: historyEndingIn(place, key).slice(-HISTORY_LENGTH) }, list, now);

  return {
    label,
    description,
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
