import { allowedSourceIds, trackAccessSql } from '../accounts/source-access';
import type { Session } from '../database/session';
import { listOf } from '../database/sql';

/** Those of `ids` that are present and open to the user, in the order given, repeats included. */
export async function presentAmong(
  session: Session,
  userId: string,
  ids: readonly string[],
): Promise<string[]> {
  const rows = await session.prisma.$queryRaw<{ id: string }[]>`
    SELECT id FROM tracks WHERE id IN ${listOf(session, ids)} AND status = 'present'
    AND ${trackAccessSql(await allowedSourceIds(session, userId))}`;
  const present = new Set(rows.map(({ id }) => id));
  return ids.filter((id) => present.has(id));
}
