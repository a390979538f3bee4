import { unique } from '../collections';
import { blankListening, laterTime } from '../listening/listening';
import type { Listening, ListeningTransfer, ListeningValues } from '../listening/listening';

/** What one user has made of one of the tracks that are merged. */
export interface MergingListening {
  state: Listening;
  /** The times of the plays made here. */
  plays: readonly string[];
  /** The position in the log at which the rating was given. */
  ratedAt: number;
}

/** What the user has on the kept track once the others' has passed to it. */
export function joinListenings(
  kept: MergingListening,
  others: readonly MergingListening[],
): ListeningTransfer {
  const all = [kept, ...others];
  const states = all.map(({ state }) => state);
  const [rated = kept] = all
    .filter(({ state }) => state.rating !== null)
    .sort((a, b) => Number(b.state.ratedHere) - Number(a.state.ratedHere) || b.ratedAt - a.ratedAt);
  const plays = unique(all.flatMap((one) => one.plays));
  // The same total with the same last play is one import that reached two copies.
  const imports = new Map(
    states.map((one) => [`${one.importedPlays} ${one.lastPlayedAt}`, one.importedPlays]),
  );
  const importedPlays = [...imports.values()].reduce((sum, count) => sum + count, 0);
  const own = new Set(kept.plays);
  return {
    values: {
      rating: rated.state.rating,
      ratedHere: rated.state.ratedHere,
      starredAt: states.flatMap(({ starredAt }) => starredAt ?? []).sort()[0] ?? null,
      playCount: plays.length + importedPlays,
      importedPlays,
      lastPlayedAt: states.map(({ lastPlayedAt }) => lastPlayedAt).reduce(laterTime),
      positionMs: states.find(({ positionMs }) => positionMs !== null)?.positionMs ?? null,
    },
    playsGained: plays.filter((time) => !own.has(time)),
    playsLost: [],
  };
}

/** What is left on a copy: nothing, so that nothing is counted twice. */
export function emptyListening({ state, plays }: MergingListening): ListeningTransfer {
  const { userId: _user, trackId: _track, ...values } = blankListening(state.userId, state.trackId);
  return { values, playsGained: [], playsLost: [...plays] };
}

/** Reverses a transfer that was made to `before`. What the user has changed or played since stays. */
export function reverseTransfer(
  current: Listening,
  before: Listening,
  { values: after, playsGained, playsLost }: ListeningTransfer,
  playedSince: readonly string[],
): ListeningTransfer {
  const source = (field: keyof ListeningValues): Listening =>
    current[field] === after[field] ? before : current;
  const less = (field: 'playCount' | 'importedPlays'): number =>
    current[field] - after[field] + before[field];
  return {
    values: {
      rating: source('rating').rating,
      ratedHere: source('rating').ratedHere,
      starredAt: source('starredAt').starredAt,
      playCount: less('playCount'),
      importedPlays: less('importedPlays'),
      lastPlayedAt: playedSince.reduce(laterTime, source('lastPlayedAt').lastPlayedAt),
      positionMs: source('positionMs').positionMs,
    },
    playsGained: playsLost,
    playsLost: playsGained,
  };
}
