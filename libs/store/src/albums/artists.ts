import {
  artistIdOn,
  artistIdsOf,
  artistNameId,
  creditedNames,
  groupBy,
  unique,
  usualSpelling,
} from '@ledgerline/domain';
import type { TrackState } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { empty, listOf, raw, sql } from '../database/sql';
import { limitedTracksSql } from '../tracks/facets';
import type { TrackSearch } from '../tracks/matching-tracks';
import { groupSearchSql, joinMarks, loadMarks, pageOfIds, sourcesSql } from './group-search';
import type { CountedPage, GroupSearch, OwnMarks } from './group-search';

export interface Artist extends OwnMarks {
  id: string;
  name: string;
  /** What the tags file them under. */
  sortName: string | null;
  musicBrainzId: string | null;
  trackCount: number;
  /** Their own albums, and those that they appear on. */
  albumCount: number;
  /** An album whose cover can stand for them: one of their own, if they have any. */
  coverAlbumId: string | null;
}

export interface ArtistSearch extends GroupSearch {
  /** Leaves out those who only appear on others' albums, or on none. */
  withOwnAlbums?: boolean;
  starred?: boolean;
}

interface CreditRow {
  artist_id: string;
  album_id: string | null;
  name: string;
  sort_name: string | null;
  music_brainz_id: string | null;
  tracks: number;
}

/** By sort name, or else by name. Spellings that differ only in case or accents are one artist. */
export async function pageArtists(db: Database, search: ArtistSearch): Promise<CountedPage<Artist>> {
  const holders = search.holding && (await artistIdsOn(db, search.holding));
  const from = sql`credits
    ${search.starred ? joinMarks(search, 'artist_id', raw("starred_at >= ''")) : empty}
    WHERE ${groupSearchSql(db, search, 'artist_id')} ${search.withOwnAlbums ? sql`AND leads = 1` : empty}
    ${holders ? sql`AND artist_id IN ${listOf(db, holders)}` : empty}`;
  const { items: ids, total } = await pageOfIds(db, search, {
    idColumn: 'artist_id',
    from,
    order: 'COALESCE(MIN(CASE WHEN sort_name IS NOT NULL THEN sort_key END), MIN(sort_key))',
  });
  return { items: await loadArtists(db, search, ids), total };
}

/** The artist's present songs, in the library's order. */
export async function artistTrackIds(
  db: Database,
  sourceIds: GroupSearch['sourceIds'],
  artistId: string,
): Promise<string[]> {
  const units = sql`(SELECT unit FROM credits WHERE artist_id = ${artistId} AND ${sourcesSql(db, sourceIds)})`;
  const rows = await db.fast.query<{ state: string; filed_under: string | null }>`
    SELECT state, filed_under FROM tracks
    WHERE id IN (SELECT id FROM tracks WHERE album_group IN ${units} UNION SELECT unit FROM ${units} AS lone)
      AND status = 'present' ORDER BY sort_key, id`;
  return rows.flatMap((row) => {
    const track = JSON.parse(row.state) as TrackState;
    return creditedNames(track, row.filed_under).some((name) => artistIdOn(track, name) === artistId)
      ? track.id
      : [];
  });
}

async function artistIdsOn(db: Database, search: TrackSearch): Promise<string[]> {
  // Only a refiled track needs its whole state read.
  const rows = await db.fast.query<{ artists: string; state: string | null }>`
    SELECT DISTINCT artists, CASE WHEN tracks.id IN (SELECT track_id FROM filings) THEN state END AS state
    FROM ${await limitedTracksSql(db, search)}`;
  return unique(
    rows.flatMap(({ artists, state }) =>
      state
        ? artistIdsOf(JSON.parse(state) as TrackState)
        : (JSON.parse(artists) as string[]).map(artistNameId),
    ),
  );
}

async function loadArtists(db: Database, search: GroupSearch, ids: readonly string[]): Promise<Artist[]> {
  if (ids.length === 0) return [];
  const rows = await db.fast.query<CreditRow>`
    SELECT artist_id, album_id, name, sort_name, music_brainz_id, tracks FROM credits
    WHERE artist_id IN ${listOf(db, ids)} AND ${sourcesSql(db, search.sourceIds)} ORDER BY leads DESC, id`;
  const credits = groupBy(rows, (row) => row.artist_id);
  const marksOf = await loadMarks(db, search, ids);
  return ids.flatMap((id) => {
    const own = credits.get(id);
    if (!own) return [];
    const albumIds = unique(own.flatMap((credit) => credit.album_id ?? []));
    return {
      id,
      name: usualSpelling(own.map((credit) => [credit.name, credit.tracks])),
      sortName: own.flatMap((credit) => credit.sort_name ?? []).sort()[0] ?? null,
      musicBrainzId: own.flatMap((credit) => credit.music_brainz_id ?? []).sort()[0] ?? null,
      trackCount: own.reduce((sum, credit) => sum + credit.tracks, 0),
      albumCount: albumIds.length,
      coverAlbumId: albumIds[0] ?? null,
      ...marksOf(id),
    };
  });
}
