import { linearOrder, loopOrder, queueOrder } from './listed-orders';
import type { PlayOrder } from './play-order';
import { randomOrder } from './random-orders';
import { shuffleOrder } from './shuffle-order';

/** The registry. The rules, the API and the menu all read it, so a new order is one more row. */
export const PLAY_ORDERS = {
  linear: linearOrder,
  'linear-loop': loopOrder,
  shuffle: shuffleOrder,
  'random-equal-weights': randomOrder('Random', 'Any track, without end', () => 1),
  'random-by-age': randomOrder('Random by age', 'Favours what you have not heard lately', (age) =>
    Math.log(age),
  ),
  'random-by-rating': randomOrder(
    'Random by rating',
    'Favours what you rate highly',
    (_age, rating) => rating,
  ),
  'random-by-age-and-rating': randomOrder(
    'Random by age and rating',
    'Favours what you rate highly and have not heard lately',
    (age, rating) => Math.log(age) * (rating + 1),
  ),
  queue: queueOrder,
} satisfies Record<string, PlayOrder>;

export type PlayOrderName = keyof typeof PLAY_ORDERS;

export const PLAY_ORDER_NAMES = Object.keys(PLAY_ORDERS) as PlayOrderName[];

export function playOrderFor({ shuffle, repeat }: Pick<PlayOrder, 'shuffle' | 'repeat'>): PlayOrderName {
  if (shuffle) return repeat ? 'random-by-age-and-rating' : 'shuffle';
  return repeat ? 'linear-loop' : 'linear';
}
