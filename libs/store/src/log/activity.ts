import { audienceOf, batchUndoneBy, isNews, TRACK_EVENTS } from '@ledgerline/domain';
import type { AllowedSources, EventType, Recorded } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database, Projection } from '../database/database';
import { join, listOf, sql, upsertRows, type Sql } from '../database/sql';
import { selectEvents } from './read-log';

/** The events of one type in one batch. */
export interface BatchTally {
  batch: string;
  type: EventType;
  events: number;
  /** The position of the first of them. */
  position: number;
}

interface Reader {
  userId: string;
  allowed: AllowedSources;
}

type ActivityRow = Pick<BatchTally, keyof BatchTally> & {
  id: string;
  owner_id: string;
  shared: number;
  undoes: string | null;
};

export const activityProjection: Projection = {
  table: 'activity',
  async apply(tx, events) {
    const rows = new Map<string, ActivityRow>();
    for (const event of events) {
      if (!isNews(event)) continue;
      const row = rowOf(event);
      const earlier = rows.get(row.id);
      if (earlier) earlier.events++;
      else rows.set(row.id, row);
    }
    if (rows.size === 0) return;
    const stored = await tx.fast.query<ActivityRow>`
      SELECT * FROM activity WHERE id IN ${listOf(tx, [...rows.keys()])}`;
    for (const { id, events: before, position, undoes } of stored) {
      const row = rows.get(id);
      if (row) Object.assign(row, { events: row.events + before, position, undoes });
    }
    await upsertRows(tx, 'activity', ['id'], [...rows.values()]);
  },
};

function rowOf(event: Recorded): ActivityRow {
  const { batch, type, position } = event;
  const { ownerId: owner = '', notice } = audienceOf(event);
  const shared = Number(notice?.data.shared ?? false);
  const undoes = 'isPartial' in event.data ? null : batchUndoneBy(event);
  const id = [batch, type, owner, shared].join(' ');
  return { id, batch, type, owner_id: owner, shared, events: 1, position, undoes };
}

function concerning(userId: string): Sql {
  return sql`(owner_id IN ('', ${userId}) OR shared = 1)`;
}

/** The batches that may concern a user and began before a position, the latest to begin first. */
export function batchesBefore(
  { fast }: Database,
  userId: string,
  before: number,
  limit: number,
): Promise<Pick<BatchTally, 'batch' | 'position'>[]> {
  return fast.query<Pick<BatchTally, 'batch' | 'position'>>`
    SELECT batch, position FROM activity AS opening
    WHERE position < ${before} AND ${concerning(userId)} AND position = (
      SELECT MIN(position + 0) FROM activity WHERE batch = opening.batch AND ${concerning(userId)})
    ORDER BY position DESC LIMIT ${limit}`;
}

/** The stored counts cover all sources, so for a user with fewer the tracks' events are counted from the log. */
export async function tallyBatches(
  db: Database,
  { userId, allowed }: Reader,
  batches: readonly string[],
): Promise<BatchTally[]> {
  const kept = await db.fast.query<BatchTally>`
    SELECT batch, type, events, position FROM activity
    WHERE batch IN ${listOf(db, batches)} AND ${concerning(userId)} ORDER BY position`;
  if (allowed === null) return kept;

  const recounted = await db.fast.query<BatchTally>`
    SELECT batch, type, COUNT(*) AS events, MIN(position) AS position FROM events
    WHERE batch IN ${listOf(db, batches)} AND ${aboutAllowedTrack(allowed)} GROUP BY batch, type`;
  const others = kept.filter(({ type }) => !(type in TRACK_EVENTS.types));
  return [...recounted, ...others].sort((a, b) => a.position - b.position);
}

function aboutAllowedTrack(allowed: AllowedSources): Sql {
  return sql`(stream LIKE 'track:%' AND EXISTS (
    SELECT 1 FROM tracks WHERE tracks.id = substr(events.stream, 7) AND ${trackAccessSql(allowed)}))`;
}

/** For each of the batches that was reversed, the latest batch that did it. */
export async function reversalsOf(db: Database, batches: readonly string[]): Promise<Map<string, string>> {
  const rows = await db.prisma.activity.findMany({
    where: { undoes: { in: [...batches] } },
    orderBy: { position: 'asc' },
  });
  return new Map(rows.map((row) => [row.undoes ?? '', row.batch]));
}

export function eventsAt(db: Database, positions: readonly number[]): Promise<Recorded[]> {
  if (positions.length === 0) return Promise.resolve([]);
  return selectEvents(db, sql`position IN (${join([...positions])}) ORDER BY position`);
}

/** `from` is where the batch begins, which spares Postgres a walk through the log. */
export function eventsOfBatch(
  db: Database,
  { allowed }: Reader,
  { batch, position: from }: BatchTally,
  limit: number,
): Promise<Recorded[]> {
  const inReach =
    allowed === null ? sql`true` : sql`(stream NOT LIKE 'track:%' OR ${aboutAllowedTrack(allowed)})`;
  return selectEvents(
    db,
    sql`batch = ${batch} AND position >= ${from} AND ${inReach} ORDER BY position LIMIT ${limit}`,
  );
}
