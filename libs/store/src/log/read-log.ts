import { upgradeEvent } from '@ledgerline/domain';
import type { Actor, EventHead, Recorded } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { listOf, sql } from '../database/sql';
import type { Sql } from '../database/sql';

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

export async function lastPosition({ prisma }: Database): Promise<number> {
  const [last] = await prisma.$queryRaw<
    { position: number }[]
  >`SELECT position FROM events ORDER BY position DESC LIMIT 1`;
  return last?.position ?? 0;
}

export function eventsAfter(db: Database, position: number, limit: number): Promise<Recorded[]> {
  return selectEvents(db, sql`position > ${position} ORDER BY position LIMIT ${limit}`);
}

export function eventsOfStreams(db: Database, streams: readonly string[]): Promise<Recorded[]> {
  return selectEvents(db, sql`stream IN ${listOf(db, streams)} ORDER BY position`);
}

export async function streamsOfBatch({ prisma }: Database, batch: string): Promise<string[]> {
  const rows = await prisma.$queryRaw<
    { stream: string }[]
  >`SELECT DISTINCT stream FROM events WHERE batch = ${batch}`;
  return rows.map((row) => row.stream);
}

/** The version of each stream that has events. */
export async function streamVersions(db: Database, streams: readonly string[]): Promise<Map<string, number>> {
  const rows = await db.prisma.$queryRaw<{ stream: string; version: number | bigint }[]>`
    SELECT stream, MAX(version) AS version FROM events WHERE stream IN ${listOf(db, streams)} GROUP BY stream`;
  return new Map(rows.map((row) => [row.stream, Number(row.version)]));
}

export async function selectEvents({ prisma }: Database, condition: Sql): Promise<Recorded[]> {
  const rows = await prisma.$queryRaw<EventRow[]>`SELECT * FROM events WHERE ${condition}`;
  return rows.map(({ type, shape, data, ...envelope }) => ({
    ...envelope,
    ...upgradeEvent(type, shape, JSON.parse(data)),
  }));
}

type TracedHead = EventHead & { request: string | null };

/** Leaves out the events' data, which the relay does not need and a large scan has much of. */
export function eventHeadsAfter(
  { prisma }: Database,
  position: number,
  limit: number,
): Promise<TracedHead[]> {
  return prisma.$queryRaw<TracedHead[]>`
    SELECT position, stream, type, actor, request FROM events WHERE position > ${position} ORDER BY position LIMIT ${limit}`;
}
