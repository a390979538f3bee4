import { fold, groupBy, sortKey } from '@ledgerline/domain';
import type { Session } from '../database/session';
import { raw, sql } from '../database/sql';
import { limitedTracksSql } from './facets';
import type { TrackSearch } from './matching-tracks';

export interface Album {
  id: string;
  title: string;
  artist: string;
  year: number | null;
  trackCount: number;
  durationMs: number;
}

export interface Artist {
  name: string;
  trackCount: number;
  albumCount: number;
}

export interface TrackCounts {
  present: number;
  missing: number;
}

type Count = number | bigint;

/** The albums that hold a matching track, or all of them. Each is counted whole. */
export async function listAlbums(session: Session, search?: TrackSearch): Promise<Album[]> {
  const chosen = search
    ? sql`IN (SELECT album_id FROM ${await limitedTracksSql(session, search)})`
    : raw('IS NOT NULL');
  const rows = await session.prisma.$queryRaw<
    { id: string; title: string; artist: string; year: Count | null; tracks: Count; duration: Count | null }[]
  >`
    SELECT album_id AS id, MIN(album) AS title, MIN(filed_under) AS artist, MAX(year) AS year,
           COUNT(*) AS tracks, SUM(duration_ms) AS duration
    FROM tracks WHERE status = 'present' AND album_id ${chosen}
    GROUP BY album_id ORDER BY MIN(sort_key), album_id`;
  return rows.map(({ id, title, artist, year, tracks, duration }) => ({
    id,
    title,
    artist,
    year: year === null ? null : Number(year),
    trackCount: Number(tracks),
    durationMs: Number(duration ?? 0),
  }));
}

/** Spellings that differ only in case or accents are one artist, shown as most of the tracks spell it. */
export async function listArtists(session: Session, search?: TrackSearch): Promise<Artist[]> {
  const from = search
    ? await limitedTracksSql(session, search)
    : raw("tracks WHERE status = 'present' AND type = 'song'");
  const rows = await session.prisma.$queryRaw<{ artists: string; album_id: string | null; tracks: Count }[]>`
    SELECT artists, album_id, COUNT(*) AS tracks FROM ${from}
    GROUP BY artists, album_id ORDER BY artists`;
  const credits = rows.flatMap((row) =>
    (JSON.parse(row.artists) as string[]).map((name) => ({
      name,
      albumId: row.album_id,
      tracks: Number(row.tracks),
    })),
  );
  const total = (some: typeof credits): number => some.reduce((sum, credit) => sum + credit.tracks, 0);
  const artists = [...groupBy(credits, (credit) => fold(credit.name)).values()].map((own) => {
    const spellings = [...groupBy(own, (credit) => credit.name)].sort(([, a], [, b]) => total(b) - total(a));
    const name = spellings[0]?.[0] ?? '';
    const albumCount = new Set(own.flatMap((credit) => credit.albumId ?? [])).size;
    return { key: sortKey(name), artist: { name, trackCount: total(own), albumCount } };
  });
  return artists.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ artist }) => artist);
}

export async function countTracksBySource({ prisma }: Session): Promise<Map<string, TrackCounts>> {
  const rows = await prisma.$queryRaw<{ source_id: string; status: keyof TrackCounts; tracks: Count }[]>`
    SELECT source_id, status, COUNT(*) AS tracks FROM tracks GROUP BY source_id, status`;
  const counts = new Map<string, TrackCounts>();
  for (const row of rows) {
    counts.set(row.source_id, {
      present: 0,
      missing: 0,
      ...counts.get(row.source_id),
      [row.status]: Number(row.tracks),
    });
  }
  return counts;
}
