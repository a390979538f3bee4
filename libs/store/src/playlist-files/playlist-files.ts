import type { PlaylistLine } from '@ledgerline/domain';
import type { Database, Transaction } from '../database/database';
import { upsertRows } from '../database/sql';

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
  return prisma.$queryRaw`
    SELECT id, source_id AS "sourceId", path, stamp, playlist_id AS "playlistId", CAST(unmatched AS FLOAT) AS unmatched
    FROM playlist_files ORDER BY path, id`;
}

export async function loadPlaylistLines({ prisma }: Database, id: string): Promise<PlaylistLine[]> {
  const [row] = await prisma.$queryRaw<
    { lines: string }[]
  >`SELECT lines FROM playlist_files WHERE id = ${id}`;
  return JSON.parse(row?.lines ?? '[]') as PlaylistLine[];
}

export function savePlaylistFile(
  tx: Transaction,
  { id, sourceId, path, stamp, playlistId, unmatched }: KnownPlaylistFile,
  lines: readonly PlaylistLine[],
): Promise<void> {
  const row = { id, source_id: sourceId, path, stamp, playlist_id: playlistId, unmatched };
  return upsertRows(tx, 'playlist_files', ['id'], [{ ...row, lines: JSON.stringify(lines) }]);
}

export async function deletePlaylistFile({ prisma }: Transaction, id: string): Promise<void> {
  await prisma.$executeRaw`DELETE FROM playlist_files WHERE id = ${id}`;
}
