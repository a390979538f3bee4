import {
  blankListening,
  decideRating,
  decideStar,
  newBatch,
  parseResumePosition,
  unique,
  userActor,
} from '@ledgerline/domain';
import type { Listening, ListeningEvent } from '@ledgerline/domain';
import { loadListeningWithPositions, saveResumePosition, type Database, type Store } from '@ledgerline/store';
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
  const states = await loadListeningWithPositions(db, userId, trackIds);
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

/** Null or 0 clears the position. One that was reached `ageMs` ago gives way to a newer one. */
export const setResumePosition = forListeners(
  async (
    { store },
    caller,
    given: string,
    wanted: number | null,
    ageMs: number = 0,
  ): Promise<Pick<ListeningOutcome, 'items'>> => {
    const position = {
      positionMs: parseResumePosition(wanted),
      savedAt: new Date(Date.now() - ageMs).toISOString(),
    };
    return store.write(async (tx) => {
      for (const trackId of await requireTracks(tx, [given], caller.id))
        await saveResumePosition(tx, caller.id, { trackId, ...position });
      return { items: await listeningOf(tx, caller.id, [given]) };
    });
  },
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
