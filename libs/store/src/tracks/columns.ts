import { localSourcesOf, PLAIN_FIELDS, QUERY_FIELDS, snakeCase, TRACK_TYPES } from '@ledgerline/domain';
import type { QueryField, Source } from '@ledgerline/domain';
import type { Dialect } from '../database/database';
import { join, raw, sql, type Sql } from '../database/sql';

export const KEYWORD_SEPARATOR = '\u001f';

/** The fields that come from the asking user's row in `listening`. */
export const OWN_FIELDS: readonly QueryField[] = ['rating', 'starred', 'playCount', 'lastPlayedAt'];

/** What the SQL of a query depends on, besides the query. */
export interface SqlContext {
  dialect: Dialect;
  sources: readonly Source[];
  now: Date;
}

/** The last key of a row's `state`. It holds what the plain fields' columns would, under the columns' names. */
export const PLAIN_KEY = 'plainColumns';

/** A text field has a column for its value, one to match and one to sort by. */
export type ColumnPrefix = '' | 'folded_' | 'sort_';

/** Field names come from the domain's closed list, never from a user, so they can be spelt into SQL. */
export function trackColumn(
  field: QueryField,
  prefix: ColumnPrefix,
  { dialect }: Pick<SqlContext, 'dialect'>,
): Sql {
  const name = prefix + snakeCase(field);
  if (!PLAIN_FIELDS.some((plain) => plain === field)) return raw(`tracks.${name}`);
  // Postgres parses only that key, as it refuses JSON with a NUL or half a character, which a path may have.
  const inPostgres = `(substring(tracks.state from '"${PLAIN_KEY}":(.*)}$')::json ->> '${name}')`;
  const value =
    dialect === 'sqlite'
      ? `json_extract(tracks.state, '$.${PLAIN_KEY}.${name}')`
      : `(${inPostgres}${QUERY_FIELDS[field] === 'text' ? ' COLLATE "C"' : '::integer'})`;
  // A blank field is left out, as is one that did not exist when the row was written.
  return raw(prefix === '' ? value : `COALESCE(${value}, '')`);
}

const CATEGORY = `CASE tracks.type ${Object.entries(TRACK_TYPES)
  .map(([type, { category }]) => `WHEN '${type}' THEN '${category}'`)
  .join(' ')} END`;

/** A field's value, which is null for a blank. A location is blank only where its path is. */
export function column(field: QueryField, context: SqlContext): Sql {
  if (field === 'category') return raw(CATEGORY);
  if (field === 'starred') return raw('listening.starred_at');
  if (OWN_FIELDS.includes(field)) return raw(`listening.${snakeCase(field)}`);
  return trackColumn(field === 'location' ? 'path' : field, '', context);
}

/** A path column with its local source's folder, spelt the same way, in front. */
export function locationSql(
  { sources }: SqlContext,
  pathColumn: string,
  spell: (root: string) => string,
): Sql {
  const roots = localSourcesOf(sources).map(
    (source) => sql`WHEN ${source.id} THEN ${spell(source.root.replace(/\/?$/, '/'))}`,
  );
  const path = raw(pathColumn);
  return roots.length === 0 ? path : sql`(CASE source_id ${join(roots, ' ')} ELSE '' END || ${path})`;
}
