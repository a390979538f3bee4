import {
  foldBy,
  periodOf,
  snakeCase,
  type Comparison,
  type Condition,
  type TextCondition,
} from '@ledgerline/domain';
import { join, raw, sql, type Sql } from '../database/sql';
import { column, KEYWORD_SEPARATOR, locationSql, trackColumn, type SqlContext } from './columns';
import { containsSql, holdsWordSql } from './word-sql';

export function conditionSql(condition: Condition, context: SqlContext): Sql {
  switch (condition.kind) {
    case 'all':
    case 'any': {
      const parts = condition.of.map((part) => conditionSql(part, context));
      if (parts.length === 0) return raw(String(condition.kind === 'all'));
      return sql`(${join(parts, condition.kind === 'all' ? ' AND ' : ' OR ')})`;
    }
    case 'not':
      // A comparison with a blank is neither true nor false in SQL, but `-year:1999` should find blank years.
      return sql`(${conditionSql(condition.of, context)}) IS NOT TRUE`;
    case 'text':
      return textSql(condition, context);
    case 'word':
      return holdsWordSql(condition.text, context);
    case 'keyword': {
      const { keyword, folding } = condition;
      const wanted = KEYWORD_SEPARATOR + foldBy(folding, keyword) + KEYWORD_SEPARATOR;
      return containsSql(raw(folding === 'exact' ? 'keyword' : 'folded_keyword'), wanted, context);
    }
    case 'code':
      return sql`${column(condition.field, context)} ${raw(condition.comparison)} ${condition.code}`;
    case 'number': {
      const { field, comparison, value } = condition;
      const subject =
        field === 'playCount' && takesZero(comparison, value)
          ? sql`COALESCE(${column(field, context)}, 0)`
          : column(field, context);
      // As a literal, a whole number is compared with a column of whole numbers by its index.
      return sql`${subject} ${raw(comparison)} ${raw(String(Number(value)))}`;
    }
    case 'time':
      return periodSql(column(condition.field, context), condition);
    case 'recent':
      return sql`${column(condition.field, context)} >= ${new Date(context.now.getTime() - condition.seconds * 1000).toISOString()}`;
    case 'flag':
      if (condition.field === 'starred')
        return sql`${column('starred', context)} ${raw(condition.value ? ">= ''" : 'IS NULL')}`;
      return sql`COALESCE(${column(condition.field, context)}, 0) = ${Number(condition.value)}`;
    case 'blank':
      if (condition.field === 'playCount') return sql`COALESCE(${column('playCount', context)}, 0) = 0`;
      return sql`${column(condition.field, context)} IS NULL`;
    case 'folder':
      return sql`(source_id = ${condition.sourceId} AND ${withinSql(condition.path)})`;
  }
}

export function takesZero(comparison: Comparison, value: number): boolean {
  return value === 0 ? comparison.endsWith('=') : comparison.startsWith('<');
}

/** A path, or anything under it. `0` is the character after `/`. */
function withinSql(path: string): Sql {
  return path === ''
    ? raw('true')
    : sql`(path >= ${path} AND path < ${`${path}0`} AND (path = ${path} OR path >= ${`${path}/`}))`;
}

/** `~` comes after every character of a time, so it ends the period that `at` begins, and stands for after 9999. */
function periodSql(subject: Sql, { comparison, at, zone }: Extract<Condition, { kind: 'time' }>): Sql {
  const textOf = (instant: number): string => new Date(instant).toISOString().replace(/^\+.*/, '~');
  const [start, end] = zone === undefined ? [at, `${at}~`] : periodOf(at, zone).map(textOf);
  if (comparison === '=') return sql`(${subject} >= ${start} AND ${subject} < ${end})`;
  const bound = comparison === '<' || comparison === '>=' ? start : end;
  return sql`${subject} ${raw(comparison.startsWith('<') ? '<' : '>=')} ${bound}`;
}

function textSql(condition: TextCondition, context: SqlContext): Sql {
  const subject = textSubject(condition, context);
  const wanted = foldBy(condition.folding, condition.text);
  const length = raw(String([...wanted].length));
  if (condition.match === 'equals') return sql`${subject} = ${wanted}`;
  if (condition.match === 'names')
    return containsSql(sql`'; ' || ${subject} || '; '`, `; ${wanted}; `, context);
  if (wanted === '') return raw('true');
  if (condition.match === 'contains') return containsSql(subject, wanted, context);
  if (condition.match === 'prefix') return sql`substr(${subject}, 1, ${length}) = ${wanted}`;
  return context.dialect === 'sqlite'
    ? sql`substr(${subject}, -${length}) = ${wanted}`
    : sql`right(${subject}, ${length}) = ${wanted}`;
}

function textSubject({ field, folding }: TextCondition, context: SqlContext): Sql {
  if (field === 'location') {
    return locationSql(context, folding === 'exact' ? 'path' : 'folded_path', (root) =>
      foldBy(folding, root),
    );
  }
  if (folding === 'exact') return sql`COALESCE(${column(field, context)}, '')`;
  const folded = trackColumn(field, 'folded_', context);
  return folding === 'folded' ? folded : sql`COALESCE(${raw(`rhythmbox_${snakeCase(field)}`)}, ${folded})`;
}
