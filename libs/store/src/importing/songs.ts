import { chunks, groupBy } from '@ledgerline/domain';
import type { TrackState } from '@ledgerline/domain';
import type { Database } from '../database/database';
import { listOf, raw } from '../database/sql';
import { loadTracks } from '../tracks/load-tracks';

const SONGS_PER_PAGE = 1000;

/** Every song, or those whose file was never read, without holding more than a page of them. */
export async function* eachSong(db: Database, which: 'all' | 'unread'): AsyncGenerator<TrackState> {
  const condition = raw(which === 'all' ? 'true' : 'fingerprint IS NULL');
  const [row] = await db.prisma.$queryRaw<{ ids: string | null }[]>`
    SELECT string_agg(id, ' ') AS ids FROM tracks WHERE ${condition} AND type = 'song'`;
  for (const ids of chunks(row?.ids?.split(' ').sort() ?? [], SONGS_PER_PAGE)) {
    yield* (await loadTracks(db, ids)).values();
  }
}

/** The stations, episodes and catalogue tracks at these addresses, by address. */
export async function playableIdsByAddress(
  db: Database,
  addresses: readonly string[],
): Promise<Map<string, string>> {
  if (addresses.length === 0) return new Map();
  const rows = await db.prisma.$queryRaw<{ id: string; path: string }[]>`
    SELECT id, path FROM tracks
    WHERE type IN ('radio', 'podcast-episode', 'catalogue-track') AND path IN ${listOf(db, addresses)}
    ORDER BY added_at DESC, id`;
  return new Map(rows.map(({ id, path }) => [path, id]));
}

/** The episodes that another program had downloaded, by the path of that file. */
export async function downloadedEpisodeIds(db: Database): Promise<Map<string, string>> {
  const rows = await db.prisma.$queryRaw<{ state: string }[]>`
    SELECT state FROM tracks WHERE type = 'podcast-episode' AND state LIKE '%"imported":%'`;
  const episodes = rows.map((row) => JSON.parse(row.state) as TrackState);
  return new Map(
    episodes.flatMap(({ id, imported }) => (imported ? [[imported.location, id] as const] : [])),
  );
}

/** Who has rated, starred or played each track. */
export async function usersWhoKnow(db: Database, ids: readonly string[]): Promise<Map<string, string[]>> {
  const rows = await db.prisma.$queryRaw<{ track_id: string; user_id: string }[]>`
    SELECT track_id, user_id FROM listening WHERE track_id IN ${listOf(db, ids)}`;
  const byTrack = [...groupBy(rows, (row) => row.track_id)];
  return new Map(byTrack.map(([id, own]) => [id, own.map((row) => row.user_id)]));
}
