import { fold } from '@ledgerline/domain';
import type { Session } from '../database/session';
import { join, listOf, raw, sql } from '../database/sql';
import type { Sql } from '../database/sql';
import type { TrackSearch } from '../tracks/matching-tracks';

/** Which albums or artists to list, and for whom. */
export interface Shelf {
  userId: string | null;
  /** Null for every source. */
  sourceIds: readonly string[] | null;
  ids?: readonly string[];
  /** Each of these must be in the name. */
  words?: string;
  /** Only those with a track that this finds. */
  holding?: TrackSearch;
  offset?: number;
  limit?: number;
}

export interface ShelfPage<Item> {
  items: Item[];
  /** How many there are on all pages. */
  total: number;
}

/** What the asking user has made of an album or an artist. */
export interface OwnMarks {
  rating: number | null;
  starredAt: string | null;
}

export type Count = number | bigint;

/** The conditions that `album_parts` and `credits` have in common. */
export function shelfSql(session: Session, shelf: Shelf, idColumn: string): Sql {
  const words = fold(shelf.words?.replaceAll('\0', '') ?? '').split(' ');
  return join(
    [
      raw(`${idColumn} IS NOT NULL`),
      sourcesSql(session, shelf.sourceIds),
      ...(shelf.ids ? [sql`${raw(idColumn)} IN ${listOf(session, shelf.ids)}`] : []),
      ...words.filter((word) => word !== '').map((word) => holdsSql(session, 'words', word)),
    ],
    ' AND ',
  );
}

export function sourcesSql(session: Session, sourceIds: Shelf['sourceIds']): Sql {
  return sourceIds === null ? raw('true') : sql`source_id IN ${listOf(session, sourceIds)}`;
}

export function holdsSql({ dialect }: Session, column: string, text: string): Sql {
  return sql`${raw(dialect === 'sqlite' ? 'instr' : 'strpos')}(${raw(column)}, ${text}) > 0`;
}

/** Joins the user's star and rating, which are kept as a track's are, under the album's or artist's id. */
export function joinMarks({ userId }: Shelf, idColumn: string): Sql {
  return sql`JOIN listening ON listening.track_id = ${raw(idColumn)} AND listening.user_id = ${userId ?? ''}`;
}

/** One page of the ids that a grouped query gives. They are counted only when the page does not tell. */
export async function pageOfIds(
  { prisma }: Session,
  { offset = 0, limit = Number.MAX_SAFE_INTEGER }: Shelf,
  grouped: Sql,
  order: string,
): Promise<ShelfPage<string>> {
  const rows = await prisma.$queryRaw<{ id: string }[]>`
    ${grouped} ORDER BY ${raw(order)}, 1 LIMIT ${raw(String(limit))} OFFSET ${raw(String(offset))}`;
  const items = rows.map((row) => row.id);
  if (items.length < limit && (items.length > 0 || offset === 0))
    return { items, total: offset + items.length };
  const [row] = await prisma.$queryRaw<
    { total: Count }[]
  >`SELECT COUNT(*) AS total FROM (${grouped}) AS shelf`;
  return { items, total: Number(row?.total) };
}

/** The ids among these that name an album or an artist. */
export async function knownShelfIds(session: Session, ids: readonly string[]): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const rows = await session.prisma.$queryRaw<{ id: string }[]>`
    SELECT album_id AS id FROM album_parts WHERE album_id IN ${listOf(session, ids)}
    UNION SELECT artist_id FROM credits WHERE artist_id IN ${listOf(session, ids)}`;
  return new Set(rows.map((row) => row.id));
}
