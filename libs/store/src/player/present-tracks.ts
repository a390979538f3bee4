import { allowedSourceIds, trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { listOf } from '../database/sql';

/** Those of `ids` that are present and open to the user, in the order given, repeats included. */
export async function presentAmong(db: Database, userId: string, ids: readonly string[]): Promise<string[]> {
  const rows = await db.prisma.$queryRaw<{ id: string }[]>`
    SELECT id FROM tracks WHERE id IN ${listOf(db, ids)} AND status = 'present'
    AND ${trackAccessSql(await allowedSourceIds(db, userId))}`;
  const present = new Set(rows.map(({ id }) => id));
  return ids.filter((id) => present.has(id));
}
