import { editionLabels, fold, groupBy, sortKey, splitList, unique, usualSpelling } from '@ledgerline/domain';
import type { AlbumSummary, AllowedSources, TrackState } from '@ledgerline/domain';
import { trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { empty, join, listOf, raw, sql, type Sql } from '../database/sql';
import { genreKey } from '../tracks/album-parts';
import { limitedTracksSql } from '../tracks/facets';
import { currentIds } from './former-ids';
import { groupSearchSql, holdsSql, joinMarks, loadMarks, pageOfIds, sourcesSql } from './group-search';
import type { CountedPage, GroupSearch, OwnMarks } from './group-search';
import { loadEditionNames, loadSummaries } from './summaries';

export interface Album extends Omit<AlbumSummary, 'genres'>, OwnMarks {
  id: string;
  /** What tells it from the other albums of its artist and title, or else its version. */
  edition: string | null;
  /** The commonest first. */
  genres: string[];
  /** The asking user's plays of its tracks. */
  playCount: number;
  lastPlayedAt: string | null;
}

const ORDERS = {
  artist: 'MIN(sort_key)',
  name: 'MIN(sort_title)',
  newest: 'MIN(added_at) DESC, MIN(sort_key)',
  year: 'COALESCE(MAX(year), 0), MIN(sort_key)',
  yearDescending: 'COALESCE(MAX(year), 0) DESC, MIN(sort_key)',
  random: 'random()',
  recent: 'MAX(last_played_at) DESC',
  frequent: 'MAX(play_count) DESC, MIN(sort_key)',
  highest: 'COALESCE(MAX(own_rating), MAX(rating)) DESC, MIN(sort_key)',
  starred: 'MAX(starred_at) DESC, MIN(sort_key)',
};

/** The last four list only what the user has played, rated or starred. */
export type AlbumOrder = keyof typeof ORDERS;
export const ALBUM_ORDERS = Object.keys(ORDERS) as AlbumOrder[];

export interface AlbumSearch extends GroupSearch {
  order?: AlbumOrder;
  /** A genre's name, in any case. Blank text asks for the albums that have none. */
  genre?: string;
  /** The albums that are filed under this artist, or that credit them on a track. */
  artistId?: string;
  /** An album without a year counts as year 0, where apps begin when they sort everything by year. */
  years?: { from: number; to: number };
}

export async function pageAlbums(db: Database, search: AlbumSearch): Promise<CountedPage<Album>> {
  const { order = 'artist', artistId, genre, years, holding } = search;
  const conditions = [groupSearchSql(db, search, 'album_id')];
  if (genre !== undefined) conditions.push(...genreConditions(db, genre));
  if (artistId !== undefined) {
    conditions.push(sql`album_id IN (
      SELECT album_id FROM credits WHERE artist_id = ${artistId} AND ${sourcesSql(db, search.sourceIds)})`);
  }
  if (holding)
    conditions.push(sql`album_id IN (SELECT album_id FROM ${await limitedTracksSql(db, holding)})`);
  const { items: ids, total } = await pageOfIds(db, search, {
    idColumn: 'album_id',
    from: sql`album_parts ${joinFor(db, search)} WHERE ${join(conditions, ' AND ')}`,
    having: years && sql`COALESCE(MAX(year), 0) BETWEEN ${years.from} AND ${years.to}`,
    order: ORDERS[order],
  });
  return { items: await loadAlbums(db, search, ids), total };
}

function genreConditions(db: Database, genre: string): Sql[] {
  const names = splitList(genre.replaceAll('\0', ''));
  if (names.length === 0) return [raw("genre_keys = ''")];
  return names.map((name) => holdsSql(db, 'genre_keys', genreKey(name)));
}

function joinFor(db: Database, search: AlbumSearch): Sql {
  switch (search.order) {
    case 'recent':
      return sql`JOIN (${playsSql(db, search, raw("last_played_at >= ''"))}) AS plays ON played_id = album_id`;
    case 'frequent':
      return sql`JOIN (${playsSql(db, search, raw('play_count > 0'))}) AS plays ON played_id = album_id`;
    case 'highest':
      return joinMarks(search, 'album_id', raw('rating > 0'));
    case 'starred':
      return joinMarks(search, 'album_id', raw("starred_at >= ''"));
    default:
      return empty;
  }
}

function playsSql(db: Database, { userId, sourceIds }: GroupSearch, which: Sql): Sql {
  return sql`
    SELECT album_id AS played_id, SUM(play_count) AS play_count, MAX(last_played_at) AS last_played_at
    FROM listening JOIN tracks ON tracks.id = listening.track_id
    WHERE user_id = ${userId ?? ''} AND ${which} AND ${sourcesSql(db, sourceIds)} GROUP BY album_id`;
}

async function loadAlbums(db: Database, search: GroupSearch, ids: readonly string[]): Promise<Album[]> {
  if (ids.length === 0) return [];
  const chosen = sql`album_id IN ${listOf(db, ids)}`;
  const [summaries, plays, marksOf] = await Promise.all([
    loadSummaries(db, search.sourceIds, ids),
    db.fast.query<{ played_id: string; play_count: number; last_played_at: string | null }>(
      playsSql(db, search, chosen),
    ),
    loadMarks(db, search, ids),
  ]);
  const editions = await loadEditionNames(db, search.sourceIds, [...summaries.values()]);
  const played = new Map(plays.map((row) => [row.played_id, row]));
  return ids.flatMap((id) => {
    const summary = summaries.get(id);
    if (!summary) return [];
    return {
      id,
      ...summary,
      edition: editions.get(id) ?? summary.version,
      genres: summary.genres.map(([name]) => name),
      ...marksOf(id),
      playCount: played.get(id)?.play_count ?? 0,
      lastPlayedAt: played.get(id)?.last_played_at ?? null,
    };
  });
}

export interface Genre {
  name: string;
  trackCount: number;
  albumCount: number;
  /** An album whose cover can stand for it. */
  coverAlbumId: string | null;
}

/** By name. Unlike in the genre facet, a song with two genres counts for each. */
export async function countGenres(db: Database, sourceIds: GroupSearch['sourceIds']): Promise<Genre[]> {
  const rows = await db.fast.query<{ album_id: string | null; state: string }>`
    SELECT album_id, state FROM album_parts WHERE genre_keys <> '' AND ${sourcesSql(db, sourceIds)} ORDER BY id`;
  const uses = rows.flatMap((row) =>
    (JSON.parse(row.state) as AlbumSummary).genres.map((tally) => ({ tally, albumId: row.album_id })),
  );
  return [...groupBy(uses, ({ tally }) => fold(tally[0])).values()]
    .map((same) => {
      const albumIds = unique(same.flatMap((use) => use.albumId ?? []));
      return {
        name: usualSpelling(same.map((use) => use.tally)),
        trackCount: same.reduce((sum, use) => sum + use.tally[1], 0),
        albumCount: albumIds.length,
        coverAlbumId: albumIds[0] ?? null,
      };
    })
    .sort((left, right) => (sortKey(left.name) < sortKey(right.name) ? -1 : 1));
}

/** A present song that is on no album, summed up as an album of one. */
export interface LooseSong extends AlbumSummary {
  trackId: string;
}

/** By artist. */
export async function loadLooseSongs(
  db: Database,
  sourceIds: GroupSearch['sourceIds'],
): Promise<LooseSong[]> {
  const rows = await db.fast.query<{ id: string; state: string }>`
    SELECT id, state FROM album_parts WHERE album_id IS NULL AND ${sourcesSql(db, sourceIds)}
    ORDER BY sort_key, id`;
  return rows.map((row) => ({ ...(JSON.parse(row.state) as AlbumSummary), trackId: row.id }));
}

/** An album's first tracks are enough to find its folders and a picture in its tags. */
const MOST_TRACKS = 100;

/** The present tracks of an album, in order, with those that have a picture first. */
export async function tracksForCover(
  db: Database,
  id: string,
  allowed: AllowedSources,
): Promise<TrackState[]> {
  const [albumId = id] = await currentIds(db, [id]);
  const rows = await db.fast.query<{ state: string }>`
    SELECT state FROM tracks WHERE album_id = ${albumId} AND status = 'present' AND ${trackAccessSql(allowed)}
    ORDER BY COALESCE(has_cover, 0) DESC, sort_key, id LIMIT ${MOST_TRACKS}`;
  return rows.map((row) => JSON.parse(row.state) as TrackState);
}

/** The tracks of these albums that are present, in the library's order. */
export async function tracksOfAlbums(
  db: Database,
  albumIds: readonly string[],
  allowed: AllowedSources,
): Promise<{ id: string; albumId: string }[]> {
  return db.fast.query`
    SELECT id, album_id AS "albumId" FROM tracks
    WHERE album_id IN ${listOf(db, albumIds)} AND status = 'present' AND ${trackAccessSql(allowed)} ORDER BY sort_key, id`;
}

export async function albumIdOfTrack({ fast }: Database, trackId: string): Promise<string | undefined> {
  const [row] = await fast.query<{
    id: string | null;
  }>`SELECT album_id AS id FROM tracks WHERE id = ${trackId}`;
  return row?.id ?? undefined;
}

export async function oneTrackOfEachAlbum({ fast }: Database): Promise<string[]> {
  const rows = await fast.query<{ id: string }>`
    SELECT MIN(id) AS id FROM tracks WHERE album_id IS NOT NULL AND status = 'present' GROUP BY album_id`;
  return rows.map(({ id }) => id);
}

/** What sets each track's album apart on a device from older ones of its name, by track id. */
export async function editionLabelsOfTracks(db: Database): Promise<Map<string, string>> {
  // Of several albums of one name, all but one have a filing.
  const filed = await db.fast.query<{
    id: string;
  }>`SELECT name_id AS id FROM filings UNION SELECT filed_id FROM filings`;
  const albums = await loadAlbums(
    db,
    { userId: null, sourceIds: null },
    filed.map(({ id }) => id),
  );
  const labels = editionLabels(albums);
  const tracks = await tracksOfAlbums(db, [...labels.keys()], null);
  return new Map(tracks.map(({ id, albumId }) => [id, labels.get(albumId) ?? '']));
}
