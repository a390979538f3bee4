import { isTrackStream, upgradeEvent, type Actor, type EventHead, type Recorded } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { listOf, sql, type Sql } from '../database/sql';

interface EventRow {
  position: number;
  stream: string;
  version: number;
  type: string;
  shape: number;
  at: string;
  actor: Actor;
  batch: string;
  data: string;
}

export async function lastPosition({ fast }: Database): Promise<number> {
  const [last] = await fast.query<{
    position: number;
  }>`SELECT position FROM events ORDER BY position DESC LIMIT 1`;
  return last?.position ?? 0;
}

export async function hasTrackEventsAfter({ fast }: Database, position: number): Promise<boolean> {
  const rows = await fast.query`
    SELECT position FROM events WHERE position > ${position} AND substr(stream, 1, 6) = 'track:' LIMIT 1`;
  return rows.length > 0;
}

export function eventsAfter(db: Database, position: number, limit: number): Promise<Recorded[]> {
  return selectEvents(db, sql`position > ${position} ORDER BY position LIMIT ${limit}`);
}

export function eventsOfStreams(db: Database, streams: readonly string[]): Promise<Recorded[]> {
  return selectEvents(db, sql`stream IN ${listOf(db, streams)} ORDER BY position`);
}

export async function streamsOfBatch({ fast }: Database, batch: string): Promise<string[]> {
  const rows = await fast.query<{
    stream: string;
  }>`SELECT DISTINCT stream FROM events WHERE batch = ${batch}`;
  return rows.map((row) => row.stream);
}

/** The streams in which a batch has an event of one of these types. */
export async function streamsOfBatchWith(
  db: Database,
  batch: string,
  types: readonly Recorded['type'][],
): Promise<string[]> {
  const rows = await db.fast.query<{ stream: string }>`
    SELECT DISTINCT stream FROM events WHERE batch = ${batch} AND type IN ${listOf(db, types)}`;
  return rows.map((row) => row.stream);
}

/** The tracks whose file was trashed at some time, whatever became of them. */
export async function everTrashedTrackIds({ fast }: Database): Promise<string[]> {
  const rows = await fast.query<{ id: string }>`
    SELECT DISTINCT substr(stream, 7) AS id FROM events WHERE type = 'TrackTrashed'`;
  return rows.map(({ id }) => id);
}

/** The version of each stream that has events. */
export async function streamVersions(db: Database, streams: readonly string[]): Promise<Map<string, number>> {
  const rows = await db.fast.query<{ stream: string; version: number }>`
    SELECT stream, MAX(version) AS version FROM events WHERE stream IN ${listOf(db, streams)} GROUP BY stream`;
  return new Map(rows.map((row) => [row.stream, row.version]));
}

export async function selectEvents({ fast }: Database, condition: Sql): Promise<Recorded[]> {
  const rows = await fast.query<EventRow>`
    SELECT position, stream, version, type, shape, at, actor, batch,
      COALESCE((SELECT data FROM withheld_data WHERE withheld_data.position = events.position), data) AS data
    FROM events WHERE ${condition}`;
  return rows.map(({ type, shape, data, ...envelope }) => ({
    ...envelope,
    ...upgradeEvent(type, shape, JSON.parse(data)),
  }));
}

/** Leaves out the events' data, which the relay does not need and a large scan has much of. */
export async function eventHeadsAfter(db: Database, position: number, limit: number): Promise<EventHead[]> {
  // A track's stream is "track:" and its id.
  const heads = await db.fast.query<EventHead>`
    SELECT e.position, e.stream, e.type, e.actor, e.request, t.type AS "trackType"
    FROM events e LEFT JOIN tracks t ON t.id = substr(e.stream, 7)
    WHERE e.position > ${position} ORDER BY e.position LIMIT ${limit}`;
  // A forgotten track has no row, so its first event tells its type.
  const forgotten = heads.flatMap(({ stream, trackType }) =>
    trackType === null && isTrackStream(stream) ? [stream] : [],
  );
  if (forgotten.length === 0) return heads;
  const types = new Map<string, EventHead['trackType']>();
  for (const first of await selectEvents(db, sql`version = 1 AND stream IN ${listOf(db, forgotten)}`))
    if (first.type === 'TrackAdded') types.set(first.stream, first.data.type ?? 'song');
  return heads.map((head) => ({ ...head, trackType: types.get(head.stream) ?? head.trackType }));
}
