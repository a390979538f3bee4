import { copyFile, mkdtemp, realpath, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, conflict, invalid, messageOf } from '@ledgerline/domain';
import type Database from 'better-sqlite3';

/** What a program has not yet moved into its database lies in these. */
const COMPANIONS = ['-wal', '-journal'];

export type ForeignRow = Readonly<Record<string, unknown>>;

/** Another program's SQLite database, which can only be read. */
export class ForeignDatabase {
  constructor(private readonly database: Database.Database) {}

  /** Empty unless it is a plain table, as a view could run a query without end. */
  columnsOf(table: string): string[] {
    const rows = this.rows(
      `SELECT name FROM pragma_table_info(?) WHERE EXISTS (SELECT 1 FROM pragma_table_list(?) WHERE type = 'table')`,
      table,
      table,
    );
    return [...rows].map(({ name }) => String(name));
  }

  /** For a select list: each of the columns, or null in place of one that this version lacks. */
  select(table: string, columns: readonly string[]): string {
    const known = this.columnsOf(table);
    return columns
      .map((name) => `${known.includes(name) ? `"${table}"."${name}"` : 'NULL'} AS "${name}"`)
      .join(', ');
  }

  rows(query: string, ...values: unknown[]): IterableIterator<ForeignRow> {
    return this.database.prepare<unknown[], ForeignRow>(query).iterate(...values);
  }
}

/** Reads a copy, since SQLite leaves files beside a database in WAL mode even when it only reads it. */
export async function withForeignDatabase<T>(
  path: string,
  use: (database: ForeignDatabase) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'ledgerline-import-'));
  let database: Database.Database | undefined;
  try {
    const copy = join(folder, 'copy');
    await copyWhole(await realpath(path), copy);
    const { default: Sqlite } = await import('better-sqlite3');
    database = new Sqlite(copy, { readonly: true });
    try {
      database.pragma('trusted_schema = OFF');
      const verdict = database.pragma('quick_check(1)', { simple: true });
      if (verdict !== 'ok') throw new Error(String(verdict).replace(/\s+/g, ' '));
    } catch (error) {
      throw invalid(
        `The database is damaged or half written (${messageOf(error)}). Stop its program, and take a fresh copy.`,
      );
    }
    return await use(new ForeignDatabase(database));
  } finally {
    database?.close();
    await rm(folder, { recursive: true, force: true });
  }
}

/** A log that grows meanwhile is whole up to its last commit, but a database that changes may be torn. */
async function copyWhole(path: string, copy: string): Promise<void> {
  const before = await stat(path);
  await copyFile(path, copy);
  for (const suffix of COMPANIONS) {
    await copyFile(path + suffix, copy + suffix).catch((error: unknown) => {
      if (codeOf(error) !== 'ENOENT') throw error;
    });
  }
  if ((await stat(path)).mtimeMs !== before.mtimeMs)
    throw conflict('The database changed while it was read. Stop its program, or import it again.');
}

/** A cell as text, whichever type its program gave it. */
export function textOfCell(cell: unknown): string {
  return typeof cell === 'string' || typeof cell === 'number' || Buffer.isBuffer(cell) ? cell.toString() : '';
}
