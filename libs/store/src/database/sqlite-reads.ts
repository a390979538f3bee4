import Database from 'better-sqlite3';
import { sql } from './sql';
import type { Sql } from './sql';

const STATEMENTS_KEPT = 200;

type Cell = string | number | bigint | boolean | Uint8Array | null;

interface Prepared {
  statement: Database.Statement<unknown[], Cell[]>;
  columns: Database.ColumnDefinition[];
}

/**
 * Answers Prisma's raw reads from statements that stay prepared, with the types that Prisma gives.
 * Its own path prepares each one anew, and costs several times what a lookup by index does.
 */
export class SqliteReads {
  private database: Database.Database | undefined;
  /** By their text, the least recently used first. */
  private readonly prepared = new Map<string, Prepared>();

  constructor(
    private readonly file: string,
    private readonly timeout: number,
  ) {}

  readonly queryRaw = (query: TemplateStringsArray | Sql, ...values: unknown[]): Promise<unknown> =>
    new Promise((resolve) => resolve(this.rowsOf('strings' in query ? query : sql(query, ...values))));

  close(): void {
    this.prepared.clear();
    this.database?.close();
    this.database = undefined;
  }

  private rowsOf(query: Sql): Record<string, Cell>[] {
    const { statement, columns } = this.prepare(query.sql);
    const values = query.values.map((value) => (typeof value === 'boolean' ? Number(value) : value));
    return statement.all(values).map((cells) => {
      const row: Record<string, Cell> = {};
      columns.forEach(({ name, type }, index) => (row[name] = typed(cells[index] ?? null, type)));
      return row;
    });
  }

  private prepare(text: string): Prepared {
    let found = this.prepared.get(text);
    if (!found) {
      this.database ??= new Database(this.file, { timeout: this.timeout });
      const statement = this.database.prepare<unknown[], Cell[]>(text).raw().safeIntegers();
      found = { statement, columns: statement.columns() };
    }
    this.prepared.delete(text);
    this.prepared.set(text, found);
    const [oldest = ''] = this.prepared.keys();
    if (this.prepared.size > STATEMENTS_KEPT) this.prepared.delete(oldest);
    return found;
  }
}

/** A whole number that was computed has no declared type, and stays a bigint. */
function typed(cell: Cell, declared: string | null): Cell {
  if (typeof cell !== 'bigint' || declared === null) return cell;
  return declared === 'BOOLEAN' ? cell !== 0n : Number(cell);
}
