import { sqltag as sql, type Sql } from '@prisma/client/runtime/client';
import type { Database, Query, Row, Transaction } from './database';

export { empty, join, raw, sqltag as sql } from '@prisma/client/runtime/client';
export type { Sql };

export function sqlOf(...[text, ...values]: Query): Sql {
  return 'strings' in text ? text : sql(text, ...values);
}

/** The right side of `IN`, as one parameter however many values there are. */
export function listOf({ dialect }: Database, values: readonly string[]): Sql {
  const json = JSON.stringify(values);
  return dialect === 'sqlite'
    ? sql`(SELECT value FROM json_each(${json}))`
    : sql`(SELECT unnest(ARRAY(SELECT json_array_elements_text(${json}::json))))`;
}

/** How many rows the statement gives. */
export async function countRows({ fast }: Database, select: Sql): Promise<number> {
  const [row] = await fast.query<{ found: number }>`
    SELECT COUNT(*) AS found FROM (${select}) AS counted`;
  return row?.found ?? 0;
}

export function insertRows(tx: Transaction, table: string, rows: readonly Row[]): Promise<void> {
  return tx.fast.insert(table, rows, '');
}

/** Inserts rows, or replaces the given columns of those whose `key` columns match. */
export function upsertRows(
  tx: Transaction,
  table: string,
  key: readonly string[],
  rows: readonly Row[],
): Promise<void> {
  const updates = Object.keys(rows[0] ?? {})
    .filter((column) => !key.includes(column))
    .map((column) => `"${column}" = excluded."${column}"`);
  const action = updates.length > 0 ? `UPDATE SET ${updates.join(', ')}` : 'NOTHING';
  return tx.fast.insert(table, rows, `ON CONFLICT (${quoted(key)}) DO ${action}`);
}

export function quoted(columns: readonly string[]): string {
  return columns.map((column) => `"${column}"`).join(', ');
}
