import { invalid } from '@ledgerline/domain';
import type { Database, Row, Transaction } from '../database/database';
import { ownTables } from '../database/migrations';
import { insertRows, raw } from '../database/sql';
import { READ_MODEL_TABLES, replayLog } from '../log/projections';
import { lastPosition } from '../log/read-log';

/** What concerns only running processes, and means nothing once they have stopped. */
const TRANSIENT_TABLES = ['jobs', 'leases', 'scans', 'shared_tasks', 'sign_in_debts'];
const ROWS_PER_PAGE = 500;

export interface TablePage {
  table: string;
  rows: Row[];
}

type RawRow = Record<string, string | number | boolean | null>;

/** The log and the plain tables. The read models can be made from the log. */
export async function lastingTables(): Promise<string[]> {
  return (await ownTables()).filter((table) => ![...READ_MODEL_TABLES, ...TRANSIENT_TABLES].includes(table));
}

/** Every row that a backup needs, in a form that both databases take. `snapshot` must be a transaction. */
export async function* dumpTables(snapshot: Database): AsyncGenerator<TablePage> {
  const pagesOf = snapshot.dialect === 'sqlite' ? pagesByRowId : pagesByCursor;
  for (const table of await lastingTables()) {
    for await (const rows of pagesOf(snapshot, table)) yield { table, rows: rows.map(plainRow) };
  }
}

async function* pagesByRowId({ fast }: Database, table: string): AsyncGenerator<RawRow[]> {
  for (let after = 0; ;) {
    const rows = await fast.query<RawRow>`
      SELECT *, rowid + 0 AS row_number FROM ${raw(`"${table}"`)}
      WHERE rowid > ${after} ORDER BY rowid LIMIT ${ROWS_PER_PAGE}`;
    if (rows.length === 0) return;
    after = Number(rows.at(-1)?.['row_number']);
    yield rows.map(({ row_number: _, ...row }) => row);
  }
}

async function* pagesByCursor({ fast }: Database, table: string): AsyncGenerator<RawRow[]> {
  await fast.execute`DECLARE dump CURSOR FOR SELECT * FROM ${raw(`"${table}"`)}`;
  for (;;) {
    const rows = await fast.query<RawRow>(raw(`FETCH ${ROWS_PER_PAGE} FROM dump`));
    if (rows.length === 0) break;
    yield rows;
  }
  await fast.execute`CLOSE dump`;
}

/** Postgres reads 0 and 1 as booleans too. */
function plainRow(row: RawRow): Row {
  return Object.fromEntries(
    Object.entries(row).map(([column, value]) => [
      column,
      typeof value === 'boolean' ? Number(value) : value,
    ]),
  );
}

export async function isEmptyLibrary(db: Database): Promise<boolean> {
  return (await lastPosition(db)) === 0 && (await db.prisma.user.count()) === 0;
}

/** Puts a dump in the place of all that the database holds, and counts its events. */
export async function replaceTables(tx: Transaction, pages: AsyncIterable<TablePage>): Promise<number> {
  const known = await lastingTables();
  for (const table of await ownTables()) await tx.fast.execute(raw(`DELETE FROM "${table}"`));
  for await (const { table, rows } of pages) {
    if (!known.includes(table)) {
      throw invalid(`It holds a table "${table}" that this release does not know`);
    }
    await insertRows(tx, table, rows);
  }
  const events = await replayLog(tx, tx);
  if (events !== (await lastPosition(tx))) throw invalid('Its log has a gap');
  return events;
}
