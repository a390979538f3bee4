import {
  blankListening,
  evolveListening,
  isListeningEvent,
  listeningId,
  subjectOfListening,
  unique,
} from '@ledgerline/domain';
import type { Listening } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { listOf, upsertRows } from '../database/sql';
import type { Row } from '../database/sql';
import type { Projection } from '../log/projection';
import { dropForgotten } from './forgotten';

export const listeningProjection: Projection = {
  table: 'listening',
  async apply(tx, allEvents) {
    const events = (await dropForgotten(tx, 'listening', allEvents)).filter(isListeningEvent);
    if (events.length === 0) return;

    const begun = events.filter((event) => event.version > 1).map(subjectOfListening);
    const ids = unique(begun.map(({ userId, trackId }) => listeningId(userId, trackId)));
    const stored = await selectListening(tx, ids);
    const states = new Map(stored.map((state) => [listeningId(state.userId, state.trackId), state]));
    for (const event of events) {
      const { userId, trackId } = subjectOfListening(event);
      const id = listeningId(userId, trackId);
      states.set(id, evolveListening(states.get(id) ?? blankListening(userId, trackId), event));
    }
    await upsertRows(tx, 'listening', ['id'], [...states.values()].map(rowOf));
  },
};

/** By track id. A track that the user has not touched is left out. */
export async function loadListening(
  db: Database,
  userId: string,
  trackIds: readonly string[],
): Promise<Map<string, Listening>> {
  const ids = trackIds.map((trackId) => listeningId(userId, trackId));
  return new Map((await selectListening(db, ids)).map((state) => [state.trackId, state]));
}

async function selectListening(db: Database, ids: readonly string[]): Promise<Listening[]> {
  if (ids.length === 0) return [];
  const rows = await db.prisma.$queryRaw<(Omit<Listening, 'ratedHere'> & { ratedHere: number })[]>`
    SELECT user_id AS "userId", track_id AS "trackId", rating, rated_here AS "ratedHere",
      starred_at AS "starredAt", play_count AS "playCount", imported_plays AS "importedPlays",
      last_played_at AS "lastPlayedAt", position_ms AS "positionMs"
    FROM listening WHERE id IN ${listOf(db, ids)}`;
  return rows.map((row) => ({ ...row, ratedHere: row.ratedHere === 1 }));
}

function rowOf(state: Listening): Row {
  return {
    id: listeningId(state.userId, state.trackId),
    user_id: state.userId,
    track_id: state.trackId,
    rating: state.rating,
    rated_here: Number(state.ratedHere),
    starred_at: state.starredAt,
    play_count: state.playCount,
    imported_plays: state.importedPlays,
    last_played_at: state.lastPlayedAt,
    position_ms: state.positionMs,
  };
}
