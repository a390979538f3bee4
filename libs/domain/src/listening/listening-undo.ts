import type { Recorded } from '../events/event';
import { blankListening, evolveListening } from './listening';
import type { Listening, ListeningEvent } from './listening';

export type ListeningField = 'rating' | 'star';

/** Gives back the rating and the star that a batch replaced. Plays and positions are facts, and stay. */
export function decideListeningUndo(
  current: Listening,
  history: readonly Recorded<ListeningEvent>[],
  batch: string,
  force: boolean,
): { events: ListeningEvent[]; kept: ListeningField[] } {
  const stateAfter = (count: number): Listening =>
    history.slice(0, count).reduce(evolveListening, blankListening(current.userId, current.trackId));
  const before = stateAfter(history.findIndex((event) => event.batch === batch));
  const after = stateAfter(history.findLastIndex((event) => event.batch === batch) + 1);

  const events: ListeningEvent[] = [];
  const kept: ListeningField[] = [];
  const reverse = (
    field: ListeningField,
    read: (state: Listening) => unknown,
    event: ListeningEvent,
  ): void => {
    if (read(before) === read(after) || read(before) === read(current)) return;
    if (force || read(current) === read(after)) events.push(event);
    else kept.push(field);
  };
  reverse('rating', (state) => state.rating, {
    type: 'RatingChanged',
    data: { rating: before.rating, ...(!before.ratedHere && { imported: true }) },
  });
  reverse('star', (state) => state.starredAt !== null, {
    type: 'StarChanged',
    data: { starredAt: before.starredAt },
  });
  return { events, kept };
}
