import { invalid, type Condition, type QueryField } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { join, raw, sql, type Sql } from '../database/sql';
import { matchingTracksSql, type TrackSearch } from './matching-tracks';
import type { SortKey } from './sort-sql';

export type KeyValue = string | number;

/** The rows that come after the one with these keys. */
export function afterSql(keys: readonly SortKey[], values: readonly KeyValue[]): Sql {
  const bounds = values.map((value) =>
    typeof value === 'number' ? sql`CAST(${value} AS DOUBLE PRECISION)` : value,
  );
  const [first] = keys;
  if (!first || keys.every((key) => !key.descending)) {
    return sql`(${join(keys.map((key) => key.expression))}) > (${join(bounds)})`;
  }
  const after = keys.reduceRight((rest, { expression, descending }, index) => {
    const bound = bounds[index];
    return sql`(${expression} ${raw(descending ? '<' : '>')} ${bound} OR (${expression} = ${bound} AND ${rest}))`;
  }, raw('false'));
  // Said again by itself, so that an index can start there.
  return sql`${first.expression} ${raw(first.descending ? '<=' : '>=')} ${bounds[0]} AND ${after}`;
}

/** True of every row. A range on the first key leads SQLite to walk its index and stop early, not sort everything. */
export function fromTheTopSql([first]: readonly SortKey[]): Sql {
  return first && !first.numeric ? sql`${first.expression} >= ''` : raw('true');
}

export function writeCursor(values: readonly unknown[]): string {
  return Buffer.from(JSON.stringify(values)).toString('base64url');
}

export function readCursor(cursor: string, shape: readonly { numeric: boolean }[]): KeyValue[] {
  const values = parseOrNull(Buffer.from(cursor, 'base64url').toString());
  const fits = (value: unknown, index: number): value is KeyValue =>
    shape[index]?.numeric ? Number.isFinite(value) : typeof value === 'string' && !value.includes('\0');
  if (Array.isArray(values) && values.length === shape.length && values.every(fits)) return values;
  throw invalid('The cursor is not one that this listing gave. Start again without it.');
}

function parseOrNull(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}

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
