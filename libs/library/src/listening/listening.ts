import {
  blankListening,
  decideRating,
  decideResumePosition,
  decideStar,
  newBatch,
  unique,
  userActor,
} from '@ledgerline/domain';
import type { Listening, ListeningEvent } from '@ledgerline/domain';
import { loadListening, type Database, type Store } from '@ledgerline/store';
import { requireTracks } from '../tracks/find-tracks';
import { forListeners } from '../use-case';
import { changeListening } from './change-listening';

/** One user's rating, star and plays of a track, as the command and the API give it. */
export type ListeningView = Omit<Listening, 'userId' | 'ratedHere' | 'importedPlays'>;

export interface ListeningOutcome {
  items: ListeningView[];
  /** What `undo` takes; null when nothing changed. */
  batch: string | null;
}

export async function listeningOf(
  db: Database,
  userId: string,
  given: readonly string[],
): Promise<ListeningView[]> {
  const trackIds = unique(await requireTracks(db, given, userId));
  const states = await loadListening(db, userId, trackIds);
  return trackIds.map((trackId) => {
    const { rating, starredAt, playCount, lastPlayedAt, positionMs } =
      states.get(trackId) ?? blankListening(userId, trackId);
    return { trackId, rating, starredAt, playCount, lastPlayedAt, positionMs };
  });
}

export const getListening = forListeners(({ store }, caller, given: readonly string[]) =>
  listeningOf(store, caller.id, given),
);

/** Null or 0 clears the rating. */
export const rateTracks = forListeners(
  ({ store }, caller, trackIds: readonly string[], rating: number | null): Promise<ListeningOutcome> =>
    change(store, caller.id, trackIds, (state) => decideRating(state, rating)),
);

export const starTracks = forListeners(
  ({ store }, caller, trackIds: readonly string[], starred: boolean): Promise<ListeningOutcome> => {
    const now = new Date();
    return change(store, caller.id, trackIds, (state) => decideStar(state, starred, now));
  },
);

/** Null or 0 clears the position. */
export const setResumePosition = forListeners(
  ({ store }, caller, trackId: string, positionMs: number | null): Promise<ListeningOutcome> =>
    change(store, caller.id, [trackId], (state) => decideResumePosition(state, positionMs)),
);

function change(
  store: Store,
  userId: string,
  given: readonly string[],
  decide: (state: Listening) => ListeningEvent[],
): Promise<ListeningOutcome> {
  const origin = newBatch(userActor(userId));
  return store.write(async (tx) => {
    const trackIds = await requireTracks(tx, given, userId);
    const changed = await changeListening(tx, origin, userId, trackIds, decide);
    return { items: await listeningOf(tx, userId, given), batch: changed > 0 ? origin.batch : null };
  });
}
