import { isOfKind, LedgerlineError } from '@ledgerline/domain';
import type { Condition, SortTerm, TrackState } from '@ledgerline/domain';
import type { Session } from '../database/session';
import { join, raw, sql } from '../database/sql';
import type { Sql } from '../database/sql';
import { conditionSql, sortExpression } from './query-sql';

export interface TrackSearch {
  condition: Condition;
  /** Ties, and everything when this is empty, are in shelf order: artist, album, disc, track. */
  sort: readonly SortTerm[];
  limit: number;
  cursor?: string;
}

export interface FoundTrack {
  track: TrackState;
  albumId: string | null;
}

interface SortKey {
  expression: string;
  descending: boolean;
  numeric: boolean;
}

type KeyValue = string | number;
type FoundRow = { state: string; album_id: string | null } & Record<`key${number}`, KeyValue>;

/** The cursor holds the last row's sort keys, so a change between two pages repeats and skips no other row. */
export async function searchTracks(
  session: Session,
  { condition, sort, limit, cursor }: TrackSearch,
): Promise<{ found: FoundTrack[]; nextCursor: string | null }> {
  const keys: SortKey[] = [
    ...sort.map(({ field, descending }) => ({
      expression: sortExpression(field),
      descending,
      numeric: isOfKind(field, 'number') || isOfKind(field, 'flag'),
    })),
    ...['sort_key', 'id'].map((expression) => ({ expression, descending: false, numeric: false })),
  ];
  const rows = await session.prisma.$queryRaw<FoundRow[]>`
    SELECT state, album_id, ${raw(keys.map((key, index) => `${key.expression} AS key${index}`).join(', '))}
    FROM tracks
    WHERE ${conditionSql(condition, session.dialect)} AND ${cursor ? afterSql(keys, readCursor(cursor, keys)) : raw('true')}
    ORDER BY ${raw(keys.map((key) => `${key.expression}${key.descending ? ' DESC' : ''}`).join(', '))}
    LIMIT ${limit + 1}`;

  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    found: rows
      .slice(0, limit)
      .map((row) => ({ track: JSON.parse(row.state) as TrackState, albumId: row.album_id })),
    nextCursor: last ? writeCursor(keys.map((_, index) => last[`key${index}`])) : null,
  };
}

function afterSql(keys: readonly SortKey[], values: readonly KeyValue[]): Sql {
  if (keys.every((key) => !key.descending)) {
    return sql`(${raw(keys.map((key) => key.expression).join(', '))}) > (${join(values)})`;
  }
  return keys.reduceRight((rest, { expression, descending }, index) => {
    const [subject, value] = [raw(expression), values[index]];
    return sql`(${subject} ${raw(descending ? '<' : '>')} ${value} OR (${subject} = ${value} AND ${rest}))`;
  }, raw('false'));
}

function writeCursor(values: readonly unknown[]): string {
  return Buffer.from(JSON.stringify(values)).toString('base64url');
}

function readCursor(cursor: string, keys: readonly SortKey[]): KeyValue[] {
  const values = parseOrNull(Buffer.from(cursor, 'base64url').toString());
  const fits = (value: unknown, index: number): value is KeyValue =>
    keys[index]?.numeric ? typeof value === 'number' : typeof value === 'string' && !value.includes('\0');
  if (Array.isArray(values) && values.length === keys.length && values.every(fits)) return values;
  throw new LedgerlineError(
    'invalid',
    'The cursor is not one that this listing gave. Start again without it.',
  );
}

function parseOrNull(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}
