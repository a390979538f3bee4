import { listeningStream, type Recorded } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { sql, type Sql } from '../database/sql';
import { selectEvents } from '../log/read-log';

export interface ScrobblerRow {
  userId: string;
  url: string;
  sealed: string;
  account: string;
  position: number;
  skipped: number;
  problem: string | null;
}

export function loadScrobblers({ fast }: Database): Promise<ScrobblerRow[]> {
  return fast.query`SELECT user_id AS "userId", url, sealed, account, position, skipped, problem FROM scrobblers`;
}

export async function putScrobbler({ prisma }: Transaction, row: ScrobblerRow): Promise<void> {
  await prisma.scrobbler.upsert({ where: { userId: row.userId }, create: row, update: row });
}

/** False if the user has disconnected, or connected anew, since the row was read. */
export async function advanceScrobbler(
  { prisma }: Transaction,
  { userId, sealed, position, skipped, problem }: ScrobblerRow,
): Promise<boolean> {
  return (
    (await prisma.scrobbler.updateMany({ where: { userId, sealed }, data: { position, skipped, problem } }))
      .count > 0
  );
}

export async function deleteScrobbler({ prisma }: Transaction, userId: string): Promise<void> {
  await prisma.scrobbler.deleteMany({ where: { userId } });
}

function unsentSql({ userId, position }: ScrobblerRow): Sql {
  return sql`position > ${position} AND type = 'PlayRecorded' AND stream LIKE ${listeningStream(userId, '%')}`;
}

export function unsentPlays(db: Database, row: ScrobblerRow, limit: number): Promise<Recorded[]> {
  return selectEvents(db, sql`${unsentSql(row)} ORDER BY position LIMIT ${limit}`);
}

export async function countUnsentPlays({ fast }: Database, row: ScrobblerRow): Promise<number> {
  const [found] = await fast.query<{
    count: number;
  }>`SELECT CAST(COUNT(*) AS INTEGER) AS count FROM events WHERE ${unsentSql(row)}`;
  return found?.count ?? 0;
}
