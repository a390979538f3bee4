import { closeSync, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, conflict, LedgerlineError, messageOf, unavailable } from '@ledgerline/domain';
import Database from 'better-sqlite3';
import { CREATE_MIGRATIONS_TABLE, MIGRATIONS_TABLE, pendingMigrations, type Migration } from './migrations';

const TRIES = 100;

export async function migrateSqlite(file: string, migrations: readonly Migration[]): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return migrate(file, migrations);
    } catch (error) {
      if (error instanceof LedgerlineError) throw error;
      // Switching to WAL does not wait for a lock, so processes that start together take turns here.
      if (!codeOf(error)?.startsWith('SQLITE_BUSY') || attempt === TRIES) throw cannotOpen(file, error);
      await sleep(20 + Math.random() * 50);
    }
  }
}

function migrate(file: string, migrations: readonly Migration[]): void {
  createPrivately(file);
  const database = new Database(file);
  try {
    const pending = (): Migration[] => pendingMigrations(migrations, appliedNames(database, file));
    if (database.transaction(pending)().length === 0) return;
    database.pragma('journal_mode = WAL');
    database
      .transaction(() => {
        const due = pending();
        database.exec(CREATE_MIGRATIONS_TABLE);
        for (const { name, sql } of due) {
          database.exec(sql);
          database.prepare(`INSERT INTO ${MIGRATIONS_TABLE} (name) VALUES (?)`).run(name);
        }
      })
      .immediate();
  } finally {
    database.close();
  }
}

/** The file holds password hashes, so only its owner may read it. */
function createPrivately(file: string): void {
  try {
    closeSync(openSync(file, 'wx', 0o600));
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
}

function appliedNames(database: Database.Database, file: string): string[] {
  const tables = database
    .prepare<[], string>("SELECT name FROM sqlite_master WHERE type = 'table'")
    .pluck()
    .all();
  if (tables.includes(MIGRATIONS_TABLE)) {
    return database.prepare<[], string>(`SELECT name FROM ${MIGRATIONS_TABLE}`).pluck().all();
  }
  if (tables.length > 0) {
    throw conflict(`${file} is another program's database. Point DATABASE_URL at a new file.`);
  }
  return [];
}

function cannotOpen(file: string, error: unknown): LedgerlineError {
  const cause = codeOf(error) === 'ENOENT' ? 'its folder does not exist' : messageOf(error);
  return unavailable(`Cannot open the database ${file}: ${cause}. Check DATABASE_URL and LEDGERLINE_DATA.`);
}
