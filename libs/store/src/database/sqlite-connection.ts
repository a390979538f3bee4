import { ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import type { SqlDriverAdapter, SqlQuery, SqlQueryable } from '@prisma/driver-adapter-utils';
import Database from 'better-sqlite3';
import { PrismaClient } from '../generated/sqlite/client';
import type { FastPath, Query, Row } from './database';
import { quoted, sqlOf } from './sql';

const STATEMENTS_KEPT = 200;
const ROWS_PER_INSERT = 128;
const BUSY_TIMEOUT_MS = 5000;
const ADAPTER = { provider: 'sqlite', adapterName: 'ledgerline' } as const;

interface Prepared {
  statement: Database.Statement<unknown[], unknown[]>;
  columns: Database.ColumnDefinition[];
}

/** Throws if a statement may not run. */
type Guard = () => void;

/**
 * One connection, whose statements stay prepared. The typed client reaches it through Prisma's interface for
 * driver adapters, and the fast path directly, so the two share a transaction.
 */
export class SqliteConnection {
  readonly database: Database.Database;
  /** By their text, the least recently used first. */
  private readonly prepared = new Map<string, Prepared>();

  constructor(file: string, settings: readonly string[]) {
    this.database = new Database(file, { timeout: BUSY_TIMEOUT_MS });
    for (const setting of settings) this.database.pragma(setting);
  }

  fastPath(guard?: Guard): FastPath {
    return {
      query: <Result>(...query: Query) =>
        attempt(guard, () => {
          const { sql, values } = sqlOf(...query);
          const { statement, columns } = this.prepare(sql);
          return statement.all(values).map((cells) => {
            const row: Record<string, unknown> = {};
            columns.forEach(({ name }, index) => (row[name] = cells[index]));
            return row as Result;
          });
        }),
      execute: (...query) =>
        attempt(guard, () => {
          const { sql, values } = sqlOf(...query);
          this.prepare(sql).statement.run(values);
        }),
      insert: (table, rows, onConflict) => attempt(guard, () => this.insert(table, rows, onConflict)),
    };
  }

  /** Its transactions send nothing to SQLite: the driver begins and ends them, as Prisma cannot begin with the lock. */
  typedClient(guard?: Guard): PrismaClient {
    const queryable: SqlQueryable = {
      ...ADAPTER,
      executeRaw: (query) =>
        attempt(guard, () => this.prepare(query.sql).statement.run(argsOf(query)).changes),
      queryRaw: (query) =>
        attempt(guard, () => {
          const { statement, columns } = this.prepare(query.sql);
          if (!statement.reader) statement.run(argsOf(query));
          return {
            columnNames: columns.map(({ name }) => name),
            // The models hold only text, numbers and booleans, which Prisma tells apart by its schema.
            columnTypes: columns.map(
              ({ type }) => ColumnTypeEnum[type === 'TEXT' ? 'Text' : 'UnknownNumber'],
            ),
            rows: statement.reader ? statement.all(argsOf(query)) : [],
          };
        }),
    };
    const done = (): Promise<void> => Promise.resolve();
    const adapter: SqlDriverAdapter = {
      ...queryable,
      executeScript: (script) => attempt(guard, () => void this.database.exec(script)),
      startTransaction: () =>
        Promise.resolve({ ...queryable, options: { usePhantomQuery: true }, commit: done, rollback: done }),
      dispose: done,
    };
    return new PrismaClient({ adapter: { ...ADAPTER, connect: () => Promise.resolve(adapter) } });
  }

  /** Batches whose sizes are powers of two need only a few statements, which stay prepared. */
  private insert(table: string, rows: readonly Row[], onConflict: string): void {
    const columns = Object.keys(rows[0] ?? {});
    const blanks = `(${columns.map(() => '?').join()})`;
    for (let [at, size] = [0, ROWS_PER_INSERT]; at < rows.length; at += size) {
      while (at + size > rows.length) size /= 2;
      const values: unknown[] = [];
      for (const row of rows.slice(at, at + size)) for (const column in row) values.push(row[column]);
      const text = `INSERT INTO "${table}" (${quoted(columns)}) VALUES ${Array(size).fill(blanks).join()} ${onConflict}`;
      // As arguments, many values are bound much faster than from an array.
      this.prepare(text).statement.run(...values);
    }
  }

  private prepare(text: string): Prepared {
    let found = this.prepared.get(text);
    if (!found) {
      const statement = this.database.prepare<unknown[], unknown[]>(text);
      found = { statement, columns: statement.reader ? statement.raw().columns() : [] };
    }
    this.prepared.delete(text);
    this.prepared.set(text, found);
    const [oldest = ''] = this.prepared.keys();
    if (this.prepared.size > STATEMENTS_KEPT) this.prepared.delete(oldest);
    return found;
  }
}

/** SQLite answers at once, but its callers expect a failure as a rejection. */
function attempt<Result>(guard: Guard | undefined, work: () => Result): Promise<Result> {
  return new Promise((resolve) => {
    guard?.();
    resolve(work());
  });
}

/** SQLite has no booleans, and Prisma passes some numbers as text. */
function argsOf({ args, argTypes }: SqlQuery): unknown[] {
  return args.map((arg, index) =>
    arg !== null &&
    ['boolean', 'int', 'bigint', 'float', 'decimal'].includes(argTypes[index]?.scalarType ?? '')
      ? Number(arg)
      : arg,
  );
}
