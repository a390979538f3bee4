import { conflict } from '@ledgerline/domain';

export interface Migration {
  name: string;
  sql: string;
}

export const MIGRATIONS_TABLE = 'ledgerline_migrations';
export const CREATE_MIGRATIONS_TABLE = `CREATE TABLE IF NOT EXISTS ${MIGRATIONS_TABLE} (name TEXT NOT NULL PRIMARY KEY)`;

/** The migrations still to apply. One that this release does not know means the data is newer. */
export function pendingMigrations(known: readonly Migration[], applied: readonly string[]): Migration[] {
  const unknown = applied.find((name) => !known.some((migration) => migration.name === name));
  if (unknown !== undefined) {
    throw conflict(
      `This library was written by a newer release of Ledgerline (format ${unknown}) and is left untouched. Upgrade to open it.`,
    );
  }
  return known.filter((migration) => !applied.includes(migration.name));
}

/** The tables that the data model has now, as `prisma generate` found them. */
export async function ownTables(): Promise<string[]> {
  return (await import('../generated/migrations')).TABLES;
}

/** The names of this release's migrations. The last names its data format. */
export async function knownFormats(): Promise<string[]> {
  return (await import('../generated/migrations')).MIGRATIONS.sqlite.map(({ name }) => name);
}
