import { decideRating, decideStar, newBatch, userActor } from '@ledgerline/domain';
import type { Listening, ListeningEvent } from '@ledgerline/domain';
import type { Store } from '@ledgerline/store';
import { changeListening } from '../listening/change-listening';
import { useCase } from '../use-case';
import { getAlbum, getArtist } from './albums';

export interface Markable {
  kind: 'album' | 'artist';
  id: string;
}

export interface Marked {
  /** What `undo` takes; null when nothing changed. */
  batch: string | null;
}

export const starOnShelf = useCase(
  'listener',
  ({ store }, caller, item: Markable, starred: boolean): Promise<Marked> =>
    mark(store, caller.id, item, (state) => decideStar(state, starred, new Date())),
);

/** Null or 0 clears the rating. */
export const rateOnShelf = useCase(
  'listener',
  ({ store }, caller, item: Markable, rating: number | null): Promise<Marked> =>
    mark(store, caller.id, item, (state) => decideRating(state, rating)),
);

/** Recorded as a track's star and rating are, so that history and undo need nothing more. */
function mark(
  store: Store,
  userId: string,
  item: Markable,
  decide: (state: Listening) => ListeningEvent[],
): Promise<Marked> {
  const origin = newBatch(userActor(userId));
  return store.write(async (tx) => {
    const { id } = await (item.kind === 'album' ? getAlbum : getArtist)(tx, userId, item.id);
    return { batch: (await changeListening(tx, origin, userId, [id], decide)) > 0 ? origin.batch : null };
  });
}
