import { fold, isOfKind } from '@ledgerline/domain';
import type { Condition, FieldOfKind, QueryField, TextMatching } from '@ledgerline/domain';
import type { Dialect } from '../database/session';
import { join, raw, sql } from '../database/sql';
import type { Sql } from '../database/sql';

/** Field names come from the domain's closed list, never from a user, so they can be spelt into SQL. */
function columnName(field: QueryField): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

export function conditionSql(condition: Condition, dialect: Dialect): Sql {
  switch (condition.kind) {
    case 'all':
    case 'any': {
      const parts = condition.of.map((part) => conditionSql(part, dialect));
      if (parts.length === 0) return raw(String(condition.kind === 'all'));
      return sql`(${join(parts, condition.kind === 'all' ? ' AND ' : ' OR ')})`;
    }
    case 'not':
      // A comparison with a blank is neither true nor false in SQL, but `-year:1999` should find blank years.
      return sql`(${conditionSql(condition.of, dialect)}) IS NOT TRUE`;
    case 'text':
      return textSql(condition.field, condition.text, condition, dialect);
    case 'code':
      return sql`${column(condition.field)} ${raw(condition.comparison)} ${condition.code}`;
    case 'number':
      return sql`${column(condition.field)} ${raw(condition.comparison)} CAST(${condition.value} AS DOUBLE PRECISION)`;
    case 'flag':
      return sql`COALESCE(${column(condition.field)}, 0) = ${Number(condition.value)}`;
    case 'blank':
      return sql`${column(condition.field)} IS NULL`;
    case 'folder':
      return sql`(source_id = ${condition.sourceId} AND ${withinSql(condition.path)})`;
  }
}

/** A path, or anything under it. `0` is the character after `/`. */
function withinSql(path: string): Sql {
  return path === ''
    ? raw('true')
    : sql`(path = ${path} OR (path >= ${`${path}/`} AND path < ${`${path}0`}))`;
}

/** What a field is sorted by. It is never null, because the two databases put nulls at opposite ends. */
export function sortExpression(field: QueryField): string {
  const name = columnName(field);
  if (field === 'title' || field === 'artist' || field === 'album') return `sort_${name}`;
  if (isOfKind(field, 'text')) return `folded_${name}`;
  return isOfKind(field, 'code')
    ? `COALESCE(${name}, '')`
    : `CAST(COALESCE(${name}, -1) AS DOUBLE PRECISION)`;
}

function column(field: QueryField): Sql {
  return raw(columnName(field));
}

function textSql(
  field: FieldOfKind<'text'>,
  text: string,
  { whole, caseSensitive }: TextMatching,
  dialect: Dialect,
): Sql {
  const subject = raw(caseSensitive ? columnName(field) : `folded_${columnName(field)}`);
  const wanted = caseSensitive ? text : fold(text);
  // Unlike LIKE, these functions give no character a special meaning.
  const positionOf = raw(dialect === 'sqlite' ? 'instr' : 'strpos');
  if (!whole) return sql`${positionOf}(${subject}, ${wanted}) > 0`;
  const isList = field === 'artist' || field === 'genre';
  return isList
    ? sql`${positionOf}('; ' || ${subject} || '; ', ${`; ${wanted}; `}) > 0`
    : sql`${subject} = ${wanted}`;
}
