import { ENTRY_TYPES } from '@ledgerline/domain';
import type { QueryField, Source } from '@ledgerline/domain';
import type { Dialect } from '../database/database';
import { join, raw, sql } from '../database/sql';
import type { Sql } from '../database/sql';

export const KEYWORD_SEPARATOR = '\u001f';

/** The fields that come from the asking user's row in `listening`. */
export const OWN_FIELDS: readonly QueryField[] = ['rating', 'starred', 'playCount', 'lastPlayedAt'];

/** What the SQL of a query depends on, besides the query. */
export interface SqlContext {
  dialect: Dialect;
  sources: readonly Source[];
  now: Date;
}

/** Field names come from the domain's closed list, never from a user, so they can be spelt into SQL. */
export function columnName(field: QueryField): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

const CATEGORY = `CASE tracks.type ${Object.entries(ENTRY_TYPES)
  .map(([type, { category }]) => `WHEN '${type}' THEN '${category}'`)
  .join(' ')} END`;

/** A field's value, which is null for a blank. A location is blank only where its path is. */
export function column(field: QueryField): Sql {
  if (field === 'category') return raw(CATEGORY);
  const name = field === 'starred' ? 'starred_at' : columnName(field === 'location' ? 'path' : field);
  return raw(`${OWN_FIELDS.includes(field) ? 'listening' : 'tracks'}.${name}`);
}

/** A path column with its local source's folder, spelt the same way, in front. */
export function locationSql(
  { sources }: SqlContext,
  pathColumn: string,
  spell: (root: string) => string,
): Sql {
  const roots = sources.flatMap((source) =>
    source.kind === 'local' ? sql`WHEN ${source.id} THEN ${spell(source.root.replace(/\/?$/, '/'))}` : [],
  );
  const path = raw(pathColumn);
  return roots.length === 0 ? path : sql`(CASE source_id ${join(roots, ' ')} ELSE '' END || ${path})`;
}
