import { escapeAsLocation, fold, isOfKind, wordsIn } from '@ledgerline/domain';
import type { Condition, QueryField, SortTerm } from '@ledgerline/domain';
import { raw, sql, type Sql } from '../database/sql';
import { column, locationSql, trackColumn, type SqlContext } from './columns';
import type { TrackSearch } from './matching-tracks';
import { takesZero } from './query-sql';
import { remotenessSql } from './word-sql';

export interface SortKey {
  /** Never null, because the two databases put nulls at opposite ends. */
  expression: Sql;
  descending: boolean;
  numeric: boolean;
}

const ABOVE_ANY_BITRATE = 2 ** 31 - 1;
const NEVER_BLANK: readonly QueryField[] = ['id', 'sourceId', 'status', 'type', 'category', 'addedAt'];

/** The keys of a selection's order, down to those that break every tie. */
export function sortKeysOf(
  { selection, bestFirst, listsFolder }: TrackSearch,
  context: SqlContext,
): SortKey[] {
  const { sort, condition } = selection;
  const words = bestFirst ? wordsIn(condition) : [];
  const title = raw('COALESCE(rhythmbox_title, folded_title)');
  return [
    ...(words.length > 0
      ? [{ expression: remotenessSql(words, context, title), descending: false, numeric: true }]
      : []),
    ...sort.map((term) => ({
      expression:
        listsFolder && term.field === 'path'
          ? raw('COALESCE(sort_path, folded_path)')
          : expressionOf(term, condition, context),
      descending: term.descending,
      numeric: isOfKind(term.field, 'number') || isOfKind(term.field, 'flag'),
    })),
    ...['sort_key', 'tracks.id'].map((name) => ({
      expression: raw(name),
      descending: false,
      numeric: false,
    })),
  ];
}

function expressionOf({ field, rules }: SortTerm, condition: Condition, context: SqlContext): Sql {
  const value = column(field, context);
  if (rules === 'rhythmbox') {
    if (field === 'location') return locationSql(context, 'escaped_path', escapeAsLocation);
    if (field === 'rating' || field === 'bpm') return sql`ceil(COALESCE(${value}, 0))`;
    if (field === 'durationMs') return raw('COALESCE(duration_ms, 0) / 1000');
    if (field === 'bitrate') {
      return raw(`CASE lossless WHEN 1 THEN ${ABOVE_ANY_BITRATE} ELSE COALESCE(bitrate, 0) / 1000 END`);
    }
  }
  if (field === 'location') return locationSql(context, 'folded_path', fold);
  if (field === 'path') return raw('folded_path');
  if (field === 'keyword') return raw("COALESCE(folded_keyword, '')");
  if (field === 'starred') return sql`CASE WHEN ${value} IS NULL THEN 0 ELSE 1 END`;
  if (field === 'discNumber') return raw('COALESCE(NULLIF(disc_number, 0), 1)');
  if (isOfKind(field, 'text')) return trackColumn(field, 'sort_', context);
  // A bare column can be read in the order of its index.
  if (NEVER_BLANK.includes(field) || rulesOutBlank(condition, field)) return value;
  return sql`COALESCE(${value}, ${raw(isOfKind(field, 'code') || isOfKind(field, 'time') ? "''" : '0')})`;
}

function rulesOutBlank(condition: Condition, field: QueryField): boolean {
  if (condition.kind === 'all') return condition.of.some((part) => rulesOutBlank(part, field));
  if (condition.kind === 'number')
    return condition.field === field && !takesZero(condition.comparison, condition.value);
  return (condition.kind === 'time' || condition.kind === 'recent') && condition.field === field;
}
