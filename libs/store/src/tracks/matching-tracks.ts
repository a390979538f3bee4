import { mentionsField, type AllowedSources, type Selection, type Source } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { empty, sql, type Sql } from '../database/sql';
import { OWN_FIELDS, type SqlContext } from './columns';
import { conditionSql } from './query-sql';
import { IS_LISTED } from './track-row';
import { shortlistSql } from './word-index';

export interface TrackSearch {
  selection: Selection;
  /** Whose ratings, stars and plays count; with null there are none. */
  userId: string | null;
  /** That user's access, and the sources that it gives. */
  allowed: AllowedSources;
  sources: readonly Source[];
  withoutHidden?: boolean;
  /** The best matches of its plain words come first, ahead of the selection's order. */
  bestFirst?: boolean;
  /** Paths sort as a folder lists them, with 2 before 10. */
  listsFolder?: boolean;
  /** Only the tracks that lie at most this many folders under their source. */
  maxDepth?: number;
}

export function contextOf({ dialect }: Database, { sources }: TrackSearch): SqlContext {
  return { dialect, sources, now: new Date() };
}

/** What follows `FROM`, up to the end of `WHERE`. It knows nothing of the selection's limit. */
export async function matchingTracksSql(db: Database, search: TrackSearch): Promise<Sql> {
  const { condition, sort } = search.selection;
  const isPersonal =
    mentionsField(condition, OWN_FIELDS) || sort.some(({ field }) => OWN_FIELDS.includes(field));
  return sql`tracks ${isPersonal ? joinListening(search.userId) : empty}
    WHERE ${await shortlistSql(db, condition)} AND ${conditionSql(condition, contextOf(db, search))}
    AND ${IS_LISTED} AND ${trackAccessSql(search.allowed)} ${search.withoutHidden ? sql`AND hidden IS NULL` : empty}
    ${search.maxDepth === undefined ? empty : sql`AND path NOT LIKE ${`%/${'%/'.repeat(search.maxDepth)}%`}`}`;
}

export function joinListening(userId: string | null): Sql {
  return sql`LEFT JOIN listening ON listening.track_id = tracks.id AND listening.user_id = ${userId ?? ''}`;
}
