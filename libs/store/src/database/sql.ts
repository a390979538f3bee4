import { chunks } from '@ledgerline/domain';
import { raw, sqltag as sql } from '@prisma/client/runtime/client';
import type { Sql } from '@prisma/client/runtime/client';
import type { Database, Transaction } from './database';

export { empty, join, raw, sqltag as sql } from '@prisma/client/runtime/client';
export type { Sql };

/** Keyed by column name. All rows of one call have the same keys in the same order. */
export type Row = Readonly<Record<string, string | number | null>>;

const ROWS_PER_STATEMENT = { sqlite: 128, postgresql: 500 };

/** The right side of `IN`, as one parameter however many values there are. */
export function listOf({ dialect }: Database, values: readonly string[]): Sql {
  const json = JSON.stringify(values);
  return dialect === 'sqlite'
    ? sql`(SELECT value FROM json_each(${json}))`
    : sql`(SELECT unnest(ARRAY(SELECT json_array_elements_text(${json}::json))))`;
}

/** How many rows the statement gives. */
export async function countRows({ prisma }: Database, select: Sql): Promise<number> {
  const [row] = await prisma.$queryRaw<{ found: number | bigint }[]>`
    SELECT COUNT(*) AS found FROM (${select}) AS counted`;
  return Number(row?.found ?? 0);
}

export function insertRows(tx: Transaction, table: string, rows: readonly Row[]): Promise<void> {
  return writeRows(tx, table, rows, '');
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
  return writeRows(tx, table, rows, `ON CONFLICT (${quoted(key)}) DO ${action}`);
}

/** One set-based statement for each batch costs a small part of what `createMany` does. */
async function writeRows(
  tx: Transaction,
  table: string,
  rows: readonly Row[],
  onConflict: string,
): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  const insert = `INSERT INTO "${table}" (${quoted(columns)})`;
  if (tx.dialect === 'sqlite') {
    const blanks = `(${columns.map(() => '?').join()})`;
    for (const batch of inPowersOfTwo(rows, ROWS_PER_STATEMENT.sqlite)) {
      const values: unknown[] = [];
      for (const row of batch) for (const column in row) values.push(row[column]);
      await tx.prisma.$executeRawUnsafe(
        `${insert} VALUES ${batch.map(() => blanks).join()} ${onConflict}`,
        ...values,
      );
    }
    return;
  }
  for (const batch of chunks(rows, ROWS_PER_STATEMENT.postgresql)) {
    await tx.prisma.$executeRaw`${raw(insert)} SELECT ${raw(quoted(columns))}
      FROM json_populate_recordset(NULL::${raw(`"${table}"`)}, ${JSON.stringify(batch)}::json) ${raw(onConflict)}`;
  }
}

/** Batches of a few sizes need only a few statements, which stay prepared. */
function* inPowersOfTwo(rows: readonly Row[], largest: number): Generator<readonly Row[]> {
  for (let [at, size] = [0, largest]; at < rows.length; at += size) {
    while (at + size > rows.length) size /= 2;
    yield rows.slice(at, at + size);
  }
}

function quoted(columns: readonly string[]): string {
  return columns.map((column) => `"${column}"`).join(', ');
}
