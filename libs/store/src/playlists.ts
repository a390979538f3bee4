import { evolvePlaylist, isPlaylistEvent, playlistIdOf, unique } from '@ledgerline/domain';
import type {
  AllowedSources,
  PlaylistEntry,
  PlaylistHead,
  PlaylistLine,
  PlaylistState,
  Recorded,
} from '@ledgerline/domain';
import { playlistIdsOutOfReach, trackAccessSql } from './accounts/source-access';
import type { Database, Projection, Row, Transaction } from './database/database';
import { join, listOf, raw, sql, upsertRows, type Sql } from './database/sql';
import { forgottenAt } from './listening/listening';

const FEW_TRACKS = 20;

export const playlistProjection: Projection = {
  table: 'playlists',
  async apply(tx, events) {
    // A track may be forgotten, found and listed again, so forgetting is applied in order with the playlist events.
    let run: Recorded[] = [];
    for (const event of events) {
      if (isPlaylistEvent(event) && run.at(-1)?.type === 'TrackForgotten') {
        await applyRun(tx, run);
        run = [];
      }
      if (isPlaylistEvent(event) || event.type === 'TrackForgotten') run.push(event);
    }
    await applyRun(tx, run);
  },
};

/** Applies some playlist events, and then the forgetting of tracks that follows them. */
async function applyRun(tx: Transaction, run: readonly Recorded[]): Promise<void> {
  const events = run.filter(isPlaylistEvent);
  const playlists = await loadPlaylists(tx, unique(events.map(playlistIdOf)));
  for (const event of events) {
    playlists.set(playlistIdOf(event), evolvePlaylist(playlists.get(playlistIdOf(event)), event));
  }
  await upsertRows(tx, 'playlists', ['id'], [...playlists.values()].map(rowOf));

  const forgotten = forgottenAt(run);
  if (forgotten.size === 0) return;
  const shortened = (await loadPlaylistsWith(tx, [...forgotten.keys()])).map((playlist) =>
    rowOf({ ...playlist, entries: playlist.entries.filter((entry) => !forgotten.has(entry.trackId)) }),
  );
  await upsertRows(tx, 'playlists', ['id'], shortened);
}

/** By id, deleted ones too. */
export async function loadPlaylists(
  db: Database,
  ids: readonly string[],
): Promise<Map<string, PlaylistState>> {
  const playlists = ids.length > 0 ? await selectPlaylists(db, sql`id IN ${listOf(db, ids)}`) : [];
  return new Map(playlists.map((playlist) => [playlist.id, playlist]));
}

/** A user's own playlists, and those that others share. */
export async function loadPlaylistHeads(db: Database, userId: string): Promise<PlaylistHead[]> {
  const hidden = await playlistIdsOutOfReach(db, userId);
  const rows = await db.prisma.playlist.findMany({
    where: { deleted: 0, OR: [{ ownerId: userId }, { shared: 1 }] },
    orderBy: { id: 'asc' },
    select: { state: true },
  });
  return rows.map((row) => JSON.parse(row.state) as PlaylistHead).filter(({ id }) => !hidden.has(id));
}

export function loadLivePlaylists(db: Database): Promise<PlaylistState[]> {
  return selectPlaylists(db, sql`deleted = 0`);
}

/** Everybody's playlists that list one of these tracks, deleted ones too. */
export async function loadPlaylistsWith(db: Database, trackIds: readonly string[]): Promise<PlaylistState[]> {
  const wanted = new Set(trackIds);
  // For a few ids the database sifts the lists, which spares parsing them all.
  const mentions = trackIds.slice(0, FEW_TRACKS).map((id) => sql`entries LIKE ${`%"${id}"%`}`);
  const condition =
    trackIds.length > FEW_TRACKS ? sql`entries <> '[]'` : join([raw('false'), ...mentions], ' OR ');
  return (await selectPlaylists(db, condition)).filter(({ entries }) =>
    entries.some(({ trackId }) => wanted.has(trackId)),
  );
}

async function selectPlaylists({ fast }: Database, condition: Sql): Promise<PlaylistState[]> {
  const rows = await fast.query<{ state: string; entries: string }>`
    SELECT state, entries FROM playlists WHERE ${condition}`;
  return rows.map((row) => ({
    ...(JSON.parse(row.state) as PlaylistHead),
    entries: JSON.parse(row.entries) as PlaylistEntry[],
  }));
}

function rowOf({ entries, ...head }: PlaylistState): Row {
  return {
    id: head.id,
    owner_id: head.ownerId,
    shared: Number(head.shared),
    deleted: Number(head.deleted),
    state: JSON.stringify(head),
    entries: JSON.stringify(entries),
  };
}

/** Of the entries whose tracks are present and allowed. A track that is listed twice counts twice. */
export async function sumEntries(
  db: Database,
  entries: readonly PlaylistEntry[],
  allowed: AllowedSources,
): Promise<{ trackCount: number; durationMs: number }> {
  const trackIds = entries.map((entry) => entry.trackId);
  // The cross join makes SQLite walk the entries rather than the tracks.
  const [row] = await db.fast.query<Record<'tracks' | 'duration_ms', number | null>>`
    WITH listed (track_id) AS ${listOf(db, trackIds)}
    SELECT COUNT(*) AS tracks, SUM(duration_ms) AS duration_ms
    FROM listed CROSS JOIN tracks WHERE tracks.id = listed.track_id AND status = 'present'
    AND ${trackAccessSql(allowed)}`;
  return { trackCount: row?.tracks ?? 0, durationMs: row?.duration_ms ?? 0 };
}

export interface KnownPlaylistFile {
  id: string;
  sourceId: string;
  path: string;
  stamp: string;
  playlistId: string | null;
  /** How many of its lines name no track. */
  unmatched: number;
}

export function loadPlaylistFiles({ prisma }: Database): Promise<KnownPlaylistFile[]> {
  return prisma.playlistFile.findMany({ orderBy: [{ path: 'asc' }, { id: 'asc' }], omit: { lines: true } });
}

export async function loadPlaylistLines({ prisma }: Database, id: string): Promise<PlaylistLine[]> {
  const row = await prisma.playlistFile.findUnique({ where: { id }, select: { lines: true } });
  return JSON.parse(row?.lines ?? '[]') as PlaylistLine[];
}

export async function savePlaylistFile(
  tx: Transaction,
  { id, sourceId, path, stamp, playlistId, unmatched }: KnownPlaylistFile,
  lines: readonly PlaylistLine[],
): Promise<void> {
  const row = { sourceId, path, stamp, playlistId, unmatched, lines: JSON.stringify(lines) };
  await tx.prisma.playlistFile.upsert({
    where: { id },
    create: { id, ...row },
    update: row,
    select: { id: true },
  });
}

export async function deletePlaylistFile({ prisma }: Transaction, id: string): Promise<void> {
  await prisma.playlistFile.deleteMany({ where: { id } });
}
