import type Database from 'better-sqlite3';
import { sql } from './sql';
import type { Sql } from './sql';

const STATEMENTS_KEPT = 200;

type Cell = string | number | bigint | boolean | Uint8Array | null;

interface Prepared {
  statement: Database.Statement<unknown[], Cell[]>;
  columns: Database.ColumnDefinition[];
}

type Query = TemplateStringsArray | Sql;

/**
 * Runs Prisma's raw queries on statements that stay prepared, with the types that Prisma gives.
 * Its own path prepares each one anew, and costs several times what a lookup by index does.
 */
export class SqliteStatements {
  /** By their text, the least recently used first. */
  private readonly prepared = new Map<string, Prepared>();

  constructor(private readonly connection: () => Database.Database) {}

  /** `client`, with its raw queries run here. `check` throws if they may no longer run. */
  standIn<T extends object>(client: T, check?: () => void): T {
    const run = <Result>(work: () => Result): Promise<Result> =>
      new Promise((resolve) => {
        check?.();
        resolve(work());
      });
    const methods: Record<string | symbol, unknown> = {
      $queryRaw: (query: Query, ...values: unknown[]) => run(() => this.rowsOf(sqlOf(query, values))),
      $executeRaw: (query: Query, ...values: unknown[]) => run(() => this.execute(sqlOf(query, values))),
      $executeRawUnsafe: (text: string, ...values: unknown[]) =>
        run(() => this.execute({ sql: text, values })),
    };
    return new Proxy(client, {
      get: (target, key): unknown => (Object.hasOwn(methods, key) ? methods[key] : Reflect.get(target, key)),
    });
  }

  private execute(query: Pick<Sql, 'sql' | 'values'>): number {
    // As arguments, values are bound much faster than from an array.
    return this.prepare(query.sql).statement.run(...query.values.map(storable)).changes;
  }

  private rowsOf(query: Sql): Record<string, Cell>[] {
    const { statement, columns } = this.prepare(query.sql);
    const values = query.values.map(storable);
    return statement.all(values).map((cells) => {
      const row: Record<string, Cell> = {};
      columns.forEach(({ name, type }, index) => (row[name] = typed(cells[index] ?? null, type)));
      return row;
    });
  }

  private prepare(text: string): Prepared {
    let found = this.prepared.get(text);
    if (!found) {
      const statement = this.connection().prepare<unknown[], Cell[]>(text);
      found = { statement, columns: statement.reader ? statement.raw().safeIntegers().columns() : [] };
    }
    this.prepared.delete(text);
    this.prepared.set(text, found);
    const [oldest = ''] = this.prepared.keys();
    if (this.prepared.size > STATEMENTS_KEPT) this.prepared.delete(oldest);
    return found;
  }
}

function sqlOf(query: Query, values: unknown[]): Sql {
  return 'strings' in query ? query : sql(query, ...values);
}

function storable(value: unknown): unknown {
  return typeof value === 'boolean' ? Number(value) : value;
}

/** A whole number that was computed has no declared type, and stays a bigint. */
function typed(cell: Cell, declared: string | null): Cell {
  if (typeof cell !== 'bigint' || declared === null) return cell;
  return declared === 'BOOLEAN' ? cell !== 0n : Number(cell);
}
