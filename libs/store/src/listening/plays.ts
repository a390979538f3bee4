import { playId, subjectOfListening } from '@ledgerline/domain';
import { allowedSourceIds, trackAccessSql } from '../accounts/source-access';
import type { Database, Projection, Row, Transaction } from '../database/database';
import { empty, insertRows, listOf, sql } from '../database/sql';
import { dropForgotten } from './listening';

export interface StoredPlay {
  id: string;
  trackId: string;
  playedAt: string;
}

export const playProjection: Projection = {
  table: 'plays',
  async apply(tx, events) {
    const [rows, lost] = [new Map<string, Row>(), new Set<string>()];
    for (const event of await dropForgotten(tx, 'plays', events)) {
      if (event.type !== 'PlayRecorded' && event.type !== 'ListeningTransferred') continue;
      const { userId, trackId } = subjectOfListening(event);
      const { playsGained, playsLost } =
        event.type === 'PlayRecorded' ? { playsGained: [event.data.playedAt], playsLost: [] } : event.data;
      for (const playedAt of playsLost) {
        const id = playId(userId, trackId, playedAt);
        if (!rows.delete(id)) lost.add(id);
      }
      for (const playedAt of playsGained) {
        const id = playId(userId, trackId, playedAt);
        rows.set(id, { id, user_id: userId, track_id: trackId, played_at: playedAt });
      }
    }
    if (lost.size > 0) await tx.fast.execute`DELETE FROM plays WHERE id IN ${listOf(tx, [...lost])}`;
    await insertRows(tx, 'plays', [...rows.values()]);
  },
};

export async function knownPlayIds(db: Database, ids: readonly string[]): Promise<Set<string>> {
  const rows = await db.fast.query<{ id: string }>`
    SELECT id FROM plays WHERE id IN ${listOf(db, ids)}`;
  return new Set(rows.map((row) => row.id));
}

/** Every user's plays of these tracks, the oldest first. */
export function loadAllPlays(
  db: Database,
  trackIds: readonly string[],
): Promise<(StoredPlay & { userId: string })[]> {
  return db.fast.query`
    SELECT id, user_id AS "userId", track_id AS "trackId", played_at AS "playedAt" FROM plays
    WHERE track_id IN ${listOf(db, trackIds)} ORDER BY played_at`;
}

/** Newest first, without those of tracks that the user can no longer reach. */
export async function loadPlays(
  db: Database,
  userId: string,
  { trackId, before, limit }: { trackId?: string; before?: Omit<StoredPlay, 'trackId'>; limit: number },
): Promise<StoredPlay[]> {
  const allowed = await allowedSourceIds(db, userId);
  const inReach = sql`AND EXISTS (SELECT 1 FROM tracks WHERE tracks.id = track_id AND ${trackAccessSql(allowed)})`;
  return db.fast.query<StoredPlay>`
    SELECT id, track_id AS "trackId", played_at AS "playedAt" FROM plays
    WHERE user_id = ${userId} ${allowed === null ? empty : inReach}
      ${trackId === undefined ? empty : sql`AND track_id = ${trackId}`}
      ${before ? sql`AND (played_at, id) < (${before.playedAt}, ${before.id})` : empty}
    ORDER BY played_at DESC, id DESC LIMIT ${limit}`;
}

export interface PlayQueueRow {
  state: string;
  positionMs: number;
  revision: string;
  changedAt: string;
  changedBy: string;
}

export function loadPlayQueue({ prisma }: Database, userId: string): Promise<PlayQueueRow | null> {
  return prisma.playQueue.findUnique({ where: { userId }, omit: { userId: true } });
}

export async function putPlayQueue(
  { prisma }: Transaction,
  userId: string,
  row: PlayQueueRow,
): Promise<void> {
  await prisma.playQueue.upsert({
    where: { userId },
    create: { userId, ...row },
    update: row,
    select: { userId: true },
  });
}

/** False if the queue is no longer at that revision. */
export async function putPlayQueuePosition(
  { prisma }: Transaction,
  userId: string,
  { revision, ...data }: Pick<PlayQueueRow, 'revision' | 'positionMs' | 'changedAt'>,
): Promise<boolean> {
  return (await prisma.playQueue.updateMany({ where: { userId, revision }, data })).count > 0;
}
