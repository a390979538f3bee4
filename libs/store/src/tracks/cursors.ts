import { invalid } from '@ledgerline/domain';
import { join, raw, sql } from '../database/sql';
import type { Sql } from '../database/sql';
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
