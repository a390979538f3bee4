import { actorOf, groupBy, invalid, newBatch, parsePlayTime, playId } from '@ledgerline/domain';
import { knownPlayIds, loadPlays } from '@ledgerline/store';
import { requireTracks, viewTracks } from '../tracks/find-tracks';
import type { Track } from '../tracks/track-view';
import { forListeners } from '../use-case';
import { changeListening } from './change-listening';
import { listeningOf, type ListeningView } from './listening';

export interface NewPlay {
  trackId: string;
  /** ISO 8601; now unless given. */
  playedAt?: string;
}

export interface PlaysOutcome {
  items: ListeningView[];
  /** How many of the plays were new. */
  recorded: number;
}

export interface PlayPage {
  items: { playedAt: string; track: Track }[];
  nextCursor: string | null;
}

/** A play of one track at one time counts once, so a player that is unsure may send it again. */
export const recordPlays = forListeners(
  async ({ store }, caller, given: readonly NewPlay[]): Promise<PlaysOutcome> => {
    const ids = given.map((play) => play.trackId);
    const origin = newBatch(actorOf(caller));
    return store.write(async (tx) => {
      const now = new Date();
      const trackIds = await requireTracks(tx, ids, caller.id);
      const plays = new Map(
        trackIds.map((trackId, index) => {
          const playedAt = parsePlayTime(given[index]?.playedAt, now);
          return [playId(caller.id, trackId, playedAt), { trackId, playedAt }];
        }),
      );
      for (const id of await knownPlayIds(tx, [...plays.keys()])) plays.delete(id);
      const byTrack = groupBy(plays.values(), (play) => play.trackId);
      await changeListening(tx, origin, caller.id, [...byTrack.keys()], ({ trackId }) =>
        (byTrack.get(trackId) ?? []).map(({ playedAt }) => ({ type: 'PlayRecorded', data: { playedAt } })),
      );
      return { items: await listeningOf(tx, caller.id, trackIds), recorded: plays.size };
    });
  },
);

/** A user's plays, newest first, of one track or of all. */
export const listPlays = forListeners(
  async (
    { store },
    caller,
    { trackId, limit, cursor }: { trackId?: string; limit: number; cursor?: string },
  ): Promise<PlayPage> => {
    const [only] = await requireTracks(store, trackId === undefined ? [] : [trackId], caller.id);
    const before = cursor ? readCursor(cursor) : undefined;
    const found = await loadPlays(store, caller.id, { trackId: only, before, limit: limit + 1 });
    const plays = found.slice(0, limit);
    const trackIds = plays.map((play) => play.trackId);
    const tracks = new Map((await viewTracks(store, trackIds, caller.id)).map((track) => [track.id, track]));
    const last = found.length > limit ? plays.at(-1) : undefined;
    return {
      items: plays.flatMap(({ trackId, playedAt }) => {
        const track = tracks.get(trackId);
        return track ? { playedAt, track } : [];
      }),
      nextCursor: last ? `${Date.parse(last.playedAt)}.${last.id}` : null,
    };
  },
);

function readCursor(cursor: string): { playedAt: string; id: string } {
  const [, time, id] = /^(\d{1,14})\.([\da-f]+)$/.exec(cursor) ?? [];
  if (time && id) return { playedAt: new Date(Number(time)).toISOString(), id };
  throw invalid('The cursor is not one that this listing gave. Start again without it.');
}
