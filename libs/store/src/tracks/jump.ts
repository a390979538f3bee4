import type { Condition, QueryField } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { raw, sql } from '../database/sql';
import type { Sql } from '../database/sql';
import { matchingTracksSql } from './matching-tracks';
import type { TrackSearch } from './matching-tracks';
import type { SortKey } from './sort-sql';

/** Their indexes also hold the type, the status and the source. */
const INDEXED_SORTS: readonly QueryField[] = ['title', 'artist', 'album'];

export interface Landing {
  /** The rows from the first one that has the same first key as the wanted row. */
  start: Sql;
  /** How many of those come before the wanted row. */
  offset: number;
}

/** Finds a place far into the sorted library in an index alone, where OFFSET would read every row on the way. */
export async function jumpByIndex(
  db: Database,
  search: TrackSearch,
  [key]: readonly SortKey[],
  offset: number,
): Promise<Landing | undefined> {
  const { sort, condition } = search.selection;
  const isIndexed = sort[0] !== undefined && INDEXED_SORTS.includes(sort[0].field);
  if (!key || offset === 0 || !isIndexed || !isInIndex(condition) || search.withoutHidden) return undefined;

  const { expression, descending } = key;
  const tracks = await matchingTracksSql(db, search);
  const [row] = await db.fast.query<{ value: string }>`
    SELECT ${expression} AS value FROM ${tracks}
    ORDER BY ${expression} ${raw(`${descending ? 'DESC' : ''} LIMIT 1 OFFSET ${Math.trunc(offset)}`)}`;
  if (!row) return { start: raw('false'), offset: 0 };
  const [before] = await db.fast.query<{ tracks: number }>`
    SELECT COUNT(*) AS tracks FROM ${tracks} AND ${expression} ${raw(descending ? '>' : '<')} ${row.value}`;
  return {
    start: sql`${expression} ${raw(descending ? '<=' : '>=')} ${row.value}`,
    offset: Math.max(0, offset - Number(before?.tracks)),
  };
}

function isInIndex(condition: Condition): boolean {
  if (condition.kind === 'all') return condition.of.every(isInIndex);
  return condition.kind === 'code' && (condition.field === 'type' || condition.field === 'status');
}
