import { groupBy, LedgerlineError, newBatch, parsePlayTime, playId, userActor } from '@ledgerline/domain';
import { knownPlayIds, loadPlays } from '@ledgerline/store';
import type { Database, Store } from '@ledgerline/store';
import { viewTracks } from '../tracks/find-tracks';
import { requireTracks } from '../tracks/require-tracks';
import type { Track } from '../tracks/track-view';
import { changeListening } from './change-listening';
import { listeningOf } from './listening';
import type { ListeningView } from './listening';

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
export async function recordPlays(
  store: Store,
  userId: string,
  given: readonly NewPlay[],
): Promise<PlaysOutcome> {
  const ids = given.map((play) => play.trackId);
  const origin = newBatch(userActor(userId));
  return store.write(async (tx) => {
    const now = new Date();
    const trackIds = await requireTracks(tx, ids, userId);
    const plays = new Map(
      trackIds.map((trackId, index) => {
        const playedAt = parsePlayTime(given[index]?.playedAt, now);
        return [playId(userId, trackId, playedAt), { trackId, playedAt }];
      }),
    );
    for (const id of await knownPlayIds(tx, [...plays.keys()])) plays.delete(id);
    const byTrack = groupBy(plays.values(), (play) => play.trackId);
    await changeListening(tx, origin, userId, [...byTrack.keys()], ({ trackId }) =>
      (byTrack.get(trackId) ?? []).map(({ playedAt }) => ({ type: 'PlayRecorded', data: { playedAt } })),
    );
    return { items: await listeningOf(tx, userId, trackIds), recorded: plays.size };
  });
}

/** A user's plays, newest first, of one track or of all. */
export async function listPlays(
  db: Database,
  userId: string,
  { trackId, limit, cursor }: { trackId?: string; limit: number; cursor?: string },
): Promise<PlayPage> {
  const [only] = await requireTracks(db, trackId === undefined ? [] : [trackId], userId);
  const before = cursor ? readCursor(cursor) : undefined;
  const found = await loadPlays(db, userId, { trackId: only, before, limit: limit + 1 });
  const plays = found.slice(0, limit);
  const trackIds = plays.map((play) => play.trackId);
  const tracks = new Map((await viewTracks(db, trackIds, userId)).map((track) => [track.id, track]));
  const last = found.length > limit ? plays.at(-1) : undefined;
  return {
    items: plays.flatMap(({ trackId, playedAt }) => {
      const track = tracks.get(trackId);
      return track ? { playedAt, track } : [];
    }),
    nextCursor: last ? `${Date.parse(last.playedAt)}.${last.id}` : null,
  };
}

function readCursor(cursor: string): { playedAt: string; id: string } {
  const [, time, id] = /^(\d{1,14})\.([\da-f]+)$/.exec(cursor) ?? [];
  if (time && id) return { playedAt: new Date(Number(time)).toISOString(), id };
  throw new LedgerlineError(
    'invalid',
    'The cursor is not one that this listing gave. Start again without it.',
  );
}
