import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { invalid } from '@ledgerline/domain';

export interface SqliteAddress {
  dialect: 'sqlite';
  file: string;
}

export interface PostgresAddress {
  dialect: 'postgresql';
  url: string;
  /** From Prisma's `?schema=` parameter. */
  schema: string | null;
  /** Host, port and database, with no password, for messages. */
  label: string;
}

export type DatabaseAddress = SqliteAddress | PostgresAddress;

export function parseDatabaseUrl(text: string): DatabaseAddress {
  if (/^file:./i.test(text)) return { dialect: 'sqlite', file: resolve(pathOf(text)) };
  // A URL for a Unix socket has a user and no host, which `URL` refuses.
  const parseable = text.replace('@/', '@localhost/');
  if (!/^postgres(ql)?:\/\//i.test(text) || !URL.canParse(parseable)) {
    throw invalid(
      'DATABASE_URL is not a database URL. Write it as postgresql://user:password@host:5432/name or file:/path/library.db.',
    );
  }
  const { host, pathname, searchParams } = new URL(parseable);
  const schema = searchParams.get('schema');
  if (schema !== null && !/^[a-z_][a-z0-9_]*$/.test(schema)) {
    throw invalid('The schema in DATABASE_URL may hold only a to z, digits and underscores.');
  }
  return { dialect: 'postgresql', url: text, schema, label: host + pathname };
}

function pathOf(url: string): string {
  if (!url.startsWith('file:///')) return url.slice('file:'.length).replace(/\?.*$/, '');
  try {
    return fileURLToPath(url);
  } catch {
    throw invalid('DATABASE_URL is not a valid file URL. Write it as file:/path/library.db.');
  }
}
