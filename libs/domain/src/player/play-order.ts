/** A play order's position. It is small whatever the size of the list, so that it can be saved. */
export interface OrderPlace {
  /** The item that plays or played last; null before the first. */
  current: string | null;
  /** The items that the order has been through, each once, oldest first. */
  history: readonly string[];
  /** The seed of every random choice. */
  seed: number;
  /** A random order's next track, drawn in advance so that `upcoming` is right. */
  drawn: string | null;
}

/** `upcoming` and `previous` change nothing. The other methods return a new place. */
export interface PlayOrder {
  /** Whether the shuffle and repeat buttons are lit. */
  shuffle: boolean;
  repeat: boolean;
  /** At most `count` of the items that are certain to come next. */
  upcoming(place: OrderPlace, list: ItemList, count: number): string[];
  previous(place: OrderPlace, list: ItemList): string | null;
  /** Moves to the item that `upcoming` or `previous` gave. */
  step(place: OrderPlace, list: ItemList, key: string, now: number, direction: 'on' | 'back'): OrderPlace;
  /** Moves to an item that was picked by hand. */
  pick(place: OrderPlace, list: ItemList, key: string, now: number): OrderPlace;
  /** Goes back to before the first item. */
  rewind(place: OrderPlace, list: ItemList, now: number): OrderPlace;
  /** Carries the place over to a list that has changed. */
  follow(place: OrderPlace, before: ItemList, after: ItemList, now: number): OrderPlace;
}

export function firstPlace(seed: number): OrderPlace {
  return { current: null, history: [], seed, drawn: null };
}

/** -1 before the first item. */
export function indexOfCurrent(keys: readonly string[], { current }: OrderPlace): number {
  return current === null ? -1 : keys.indexOf(current);
}

/** If the current item has left the list, the nearest one before it becomes current, so that nothing is skipped. */
export function survivorIn(
  walk: readonly string[],
  place: OrderPlace,
  kept: ReadonlySet<string>,
): string | null {
  if (place.current === null || kept.has(place.current)) return place.current;
  return walk.slice(0, indexOfCurrent(walk, place) + 1).findLast((key) => kept.has(key)) ?? null;
}

/** `follow` for the orders that keep a history. */
export function followHistory(place: OrderPlace, after: ItemList): OrderPlace {
  const kept = new Set(after.keys);
  return {
    ...place,
    current: survivorIn(place.history, place, kept),
    history: place.history.filter((key) => kept.has(key)),
    drawn: place.drawn !== null && kept.has(place.drawn) ? place.drawn : null,
  };
}

export function previousInHistory(place: OrderPlace): string | null {
  return place.history[indexOfCurrent(place.history, place) - 1] ?? null;
}

export function historyAhead(place: OrderPlace): string[] {
  return place.history.slice(indexOfCurrent(place.history, place) + 1);
}

/** The history up to the current item, and then `key`, which leaves any earlier place. */
export function historyEndingIn(place: OrderPlace, key: string): string[] {
  const behind = place.history.slice(0, indexOfCurrent(place.history, place) + 1);
  return [...behind.filter((other) => other !== key), key];
}

/** The listening facts that the weighted orders use. */
export interface Heard {
  rating: number | null;
  lastPlayedAt: string | null;
}

/** What is being played from: an album, a playlist or the matches of a query. */
export interface ItemList {
  /** One key for each row. A track that comes twice has two keys. */
  keys: readonly string[];
  /** By track id. A track that is absent was never rated or played. */
  heard: Readonly<Record<string, Heard>>;
}

export const NO_ITEMS: ItemList = { keys: [], heard: {} };

export function itemKeys(trackIds: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return trackIds.map((id) => {
    const count = (counts.get(id) ?? 0) + 1;
    counts.set(id, count);
    return count === 1 ? id : `${id}#${count}`;
  });
}

export function trackIdOfItem(key: string): string {
  const mark = key.indexOf('#');
  return mark < 0 ? key : key.slice(0, mark);
}

const QUEUE_MARK = '#q';

/** A track may be queued twice, and be in the source too, so each place gets a key that is not among `used`. */
export function queueKeys(used: readonly string[], trackIds: readonly string[]): string[] {
  const last = used.reduce((most, key) => Math.max(most, numberInQueue(key)), 0);
  return trackIds.map((id, index) => `${id}${QUEUE_MARK}${last + index + 1}`);
}

/** Counts up as tracks are queued. It is 0 for an item of the source. */
export function numberInQueue(key: string): number {
  return Number(key.split(QUEUE_MARK)[1]) || 0;
}

export function isQueueKey(key: string): boolean {
  return key.includes(QUEUE_MARK);
}
