import { fold, laterTime } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { countRows, empty, join, listOf, raw, sql, type Sql } from '../database/sql';
import { loadListening } from '../listening/listening';
import type { TrackSearch } from '../tracks/matching-tracks';
import { containsSql, holdsWordSql, remotenessSql } from '../tracks/word-sql';
import { formerIdsOf } from './former-ids';

/** Which albums or artists to list, and for whom. */
export interface GroupSearch {
  userId: string | null;
  /** Null for every source. */
  sourceIds: readonly string[] | null;
  ids?: readonly string[];
  /** Each of these must be in the name. */
  words?: string;
  /** The best matches of the words come first. */
  bestFirst?: boolean;
  /** Only those with a track that this finds. */
  holding?: TrackSearch;
  offset?: number;
  limit?: number;
}

export interface CountedPage<Item> {
  items: Item[];
  /** How many there are on all pages. */
  total: number;
}

/** What the asking user has made of an album or an artist. */
export interface OwnMarks {
  rating: number | null;
  starredAt: string | null;
}

function wordsOf({ words = '' }: GroupSearch): string[] {
  return fold(words.replaceAll('\0', '')).split(' ').filter(Boolean);
}

/** The conditions that `album_parts` and `credits` have in common. */
export function groupSearchSql(db: Database, search: GroupSearch, idColumn: string): Sql {
  return join(
    [
      raw(`(${idColumn} || '') IS NOT NULL`),
      sourcesSql(db, search.sourceIds),
      ...(search.ids ? [sql`${raw(idColumn)} IN ${listOf(db, search.ids)}`] : []),
      ...wordsOf(search).map((word) => holdsWordSql(word, db)),
    ],
    ' AND ',
  );
}

export function sourcesSql(db: Database, sourceIds: GroupSearch['sourceIds']): Sql {
  return sourceIds === null ? raw('true') : sql`source_id IN ${listOf(db, sourceIds)}`;
}

export function holdsSql(db: Database, column: string, text: string): Sql {
  return containsSql(raw(column), text, db);
}

/** Joins the user's stars or ratings, which are kept as a track's are, under the current or a former id. */
export function joinMarks({ userId }: GroupSearch, idColumn: string, which: Sql): Sql {
  return sql`JOIN (
    SELECT COALESCE(current_id, track_id) AS marked_id, starred_at, rating,
      CASE WHEN current_id IS NULL THEN rating END AS own_rating
    FROM listening LEFT JOIN former_ids ON former_ids.id = track_id
    WHERE user_id = ${userId ?? ''} AND ${which}) AS marks ON marked_id = ${raw(idColumn)}`;
}

/** A star on any former id counts. A rating does where the current id has none. */
export async function loadMarks(
  db: Database,
  { userId }: GroupSearch,
  ids: readonly string[],
): Promise<(id: string) => OwnMarks> {
  const formers = await formerIdsOf(db, ids);
  const marks = await loadListening(db, userId ?? '', [...ids, ...[...formers.values()].flat()]);
  return (id) => {
    const all = [id, ...(formers.get(id) ?? [])].flatMap((one) => marks.get(one) ?? []);
    return {
      rating: marks.get(id)?.rating ?? (Math.max(0, ...all.map(({ rating }) => rating ?? 0)) || null),
      starredAt: all.map(({ starredAt }) => starredAt).reduce(laterTime, null),
    };
  };
}

export interface Grouping {
  idColumn: string;
  /** What follows `FROM`, up to the end of `WHERE`. */
  from: Sql;
  having?: Sql;
  order: string;
}

/** One page of the ids that the rows are grouped by. */
export async function pageOfIds(
  db: Database,
  search: GroupSearch,
  grouping: Grouping,
): Promise<CountedPage<string>> {
  const { offset = 0, limit = Number.MAX_SAFE_INTEGER, words, holding } = search;
  const { idColumn, from, having = raw('true'), order } = grouping;
  // Words match few rows, which a table scan finds faster than the id's index does; `|| ''` turns the index off.
  const id = raw(words ? `${idColumn} || ''` : idColumn);
  const groups = sql`FROM ${from} GROUP BY 1 HAVING ${having}`;
  // A window count copies every group, so it beats a second query only where the rows are costly to find.
  const count = raw(words || holding ? 'COUNT(*) OVER ()' : 'NULL');
  const best = search.bestFirst
    ? sql`MIN(${remotenessSql(wordsOf(search), db, raw('lower(name)'))}), `
    : empty;
  const rows = await db.fast.query<{ id: string; total: number | null }>`
    SELECT ${id} AS id, ${count} AS total ${groups}
    ORDER BY ${best}${raw(order)}, 1 LIMIT ${raw(String(limit))} OFFSET ${raw(String(offset))}`;
  const items = rows.map((row) => row.id);
  const isLastPage = items.length < limit && (items.length > 0 || offset === 0);
  if (isLastPage) return { items, total: offset + items.length };
  return { items, total: rows[0]?.total ?? (await countRows(db, sql`SELECT ${id} ${groups}`)) };
}

/** The ids among these that name an album or an artist, or once did. */
export async function knownAlbumAndArtistIds(db: Database, ids: readonly string[]): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const rows = await db.fast.query<{ id: string }>`
    SELECT album_id AS id FROM album_parts WHERE album_id IN ${listOf(db, ids)}
    UNION SELECT artist_id FROM credits WHERE artist_id IN ${listOf(db, ids)}
    UNION SELECT id FROM former_ids WHERE id IN ${listOf(db, ids)}`;
  return new Set(rows.map((row) => row.id));
}
