import { chunks, groupBy, type AllowedSources, type TrackState } from '@ledgerline/domain';
import { allowedSourceIds, trackAccessSql } from '../accounts/source-access';
import type { Database } from '../database/database';
import { listOf, raw, sql, type Sql } from '../database/sql';
import { matchingTracksSql, type TrackSearch } from './matching-tracks';
import { IS_MERGED, type RowStatus } from './track-row';

/** The tracks that exist among `ids`, by id. */
export async function loadTracks(db: Database, ids: readonly string[]): Promise<Map<string, TrackState>> {
  const tracks = ids.length > 0 ? await selectTracks(db, sql`id IN ${listOf(db, ids)}`) : [];
  return new Map(tracks.map((track) => [track.id, track]));
}

/** Missing tracks too, in the library's order. */
export function loadTracksOfSource(db: Database, sourceId: string): Promise<TrackState[]> {
  return selectTracks(db, sql`source_id = ${sourceId} ORDER BY sort_key, id`);
}

export async function selectTracks({ fast }: Database, condition: Sql): Promise<TrackState[]> {
  const rows = await fast.query<{ state: string }>`SELECT state FROM tracks WHERE ${condition}`;
  return rows.map((row) => JSON.parse(row.state) as TrackState);
}

/** The status of each track among `ids` that exists and is allowed. It costs much less than loading them. */
export async function trackStatuses(
  db: Database,
  ids: readonly string[],
  allowed: AllowedSources = null,
): Promise<Map<string, RowStatus>> {
  if (ids.length === 0) return new Map();
  const rows = await db.fast.query<{ id: string; status: RowStatus }>`
    SELECT id, status FROM tracks WHERE id IN ${listOf(db, ids)} AND ${trackAccessSql(allowed)}`;
  return new Map(rows.map((row) => [row.id, row.status]));
}

/** The ids in the order given, with that of the kept track for each merged one. */
export async function keptIds(db: Database, ids: readonly string[]): Promise<string[]> {
  const merged = ids.length > 0 ? await selectTracks(db, sql`id IN ${listOf(db, ids)} AND ${IS_MERGED}`) : [];
  const kept = new Map(merged.map(({ id, mergedInto }) => [id, mergedInto]));
  return ids.map((id) => kept.get(id) ?? id);
}

/** Those of `ids` that are present and open to the user, in the order given, repeats included. */
export async function presentAmong(
  db: Database,
  userId: string,
  given: readonly string[],
): Promise<string[]> {
  const ids = await keptIds(db, given);
  const rows = await db.fast.query<{ id: string }>`
    SELECT id FROM tracks WHERE id IN ${listOf(db, ids)} AND status = 'present'
    AND ${trackAccessSql(await allowedSourceIds(db, userId))}`;
  const present = new Set(rows.map(({ id }) => id));
  return ids.filter((id) => present.has(id));
}

/** The tracks of a source that are not missing, in the library's order. */
export function presentTrackIds(
  { fast }: Database,
  sourceId: string,
): Promise<{ id: string; driveId: string | null; imageId: string | null }[]> {
  return fast.query`
    SELECT id, drive_id AS "driveId", image_id AS "imageId" FROM tracks
    WHERE source_id = ${sourceId} AND status = 'present' ORDER BY sort_key, id`;
}

export async function hasTracks({ prisma }: Database): Promise<boolean> {
  return (await prisma.track.findFirst({ select: { id: true } })) !== null;
}

/** The newest first. A quotation mark inside a value is escaped, so the pattern can match only the key. */
export async function loadTrashedTracks({ prisma }: Database): Promise<TrackState[]> {
  const rows = await prisma.track.findMany({
    where: { status: { in: ['missing', 'merged-missing'] }, state: { contains: '"trashed":{' } },
    orderBy: { id: 'asc' },
    select: { state: true },
  });
  const timeOf = (track: TrackState): number => Date.parse(track.trashed?.at ?? track.addedAt);
  return rows.map((row) => JSON.parse(row.state) as TrackState).sort((a, b) => timeOf(b) - timeOf(a));
}

const SONGS_PER_PAGE = 1000;

/** Every song, or those whose file was never read, without holding more than a page of them. */
export async function* eachSong(db: Database, which: 'all' | 'unread'): AsyncGenerator<TrackState> {
  const condition = which === 'all' ? raw('true') : sql`fingerprint IS NULL AND NOT ${IS_MERGED}`;
  const [row] = await db.fast.query<{ ids: string | null }>`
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
  const rows = await db.fast.query<{ id: string; path: string }>`
    SELECT id, path FROM tracks
    WHERE type IN ('radio', 'podcast-episode', 'catalogue-track') AND path IN ${listOf(db, addresses)}
    ORDER BY added_at DESC, id`;
  return new Map(rows.map(({ id, path }) => [path, id]));
}

/** The episodes that another program had downloaded, by the path of that file. */
export async function downloadedEpisodeIds(db: Database): Promise<Map<string, string>> {
  const rows = await db.prisma.track.findMany({
    where: { type: 'podcast-episode', state: { contains: '"imported":' } },
    select: { state: true },
  });
  const episodes = rows.map((row) => JSON.parse(row.state) as TrackState);
  return new Map(
    episodes.flatMap(({ id, imported }) => (imported ? [[imported.location, id] as const] : [])),
  );
}

/** Who has rated, starred or played each track. */
export async function usersWhoKnow(db: Database, ids: readonly string[]): Promise<Map<string, string[]>> {
  const rows = await db.fast.query<{ track_id: string; user_id: string }>`
    SELECT track_id, user_id FROM listening WHERE track_id IN ${listOf(db, ids)}`;
  const byTrack = [...groupBy(rows, (row) => row.track_id)];
  return new Map(byTrack.map(([id, own]) => [id, own.map((row) => row.user_id)]));
}

export async function sampleTrackIds(db: Database, search: TrackSearch, count: number): Promise<string[]> {
  const rows = await db.fast.query<{ id: string }>`
    SELECT tracks.id FROM ${await matchingTracksSql(db, search)} ORDER BY random() LIMIT ${count}`;
  return rows.map((row) => row.id);
}

/** Of the matching tracks, which all lie under `path`, those that are in no subfolder of it. */
export async function trackIdsDirectlyIn(db: Database, search: TrackSearch, path: string): Promise<string[]> {
  const rest = raw(`substr(path, ${path === '' ? 1 : [...path].length + 2})`);
  const rows = await db.fast.query<{ id: string }>`
    SELECT tracks.id FROM ${await matchingTracksSql(db, search)} AND ${rest} NOT LIKE '%/%'
    ORDER BY sort_key || '', tracks.id`;
  return rows.map((row) => row.id);
}
