import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { playlistNameOfFile } from '@ledgerline/domain';
import { putPlaylist } from '@ledgerline/library';
import {
  keyOfPlaylistFile,
  matchLines,
  noteUnmatched,
  readPlaylistLines,
  SongIndex,
} from '@ledgerline/sources';
import type { ImportJob, PlaylistSyntax } from '@ledgerline/sources';

/** `path` is absolute, or for an upload just the file's name. */
export async function importPlaylistFile(
  job: ImportJob,
  syntax: PlaylistSyntax,
  { path, isUpload }: { path: string; isUpload: boolean },
): Promise<void> {
  const { store, origin, userId, summary } = job;
  const lines = await readPlaylistLines(await buffer(job.read()), syntax, job.encoding);
  const index = await SongIndex.load(store, { userId });
  const folder = isUpload ? null : dirname(path);
  const { trackIds, unmatched, stationsAdded } = await matchLines(lines, { ...job, index, folder });
  const name = playlistNameOfFile(path);
  const key = isUpload ? `upload:${name}` : await keyOfPlaylistFile(path);
  const put = await store.write((tx) => putPlaylist(tx, origin, { ownerId: userId, name, key, trackIds }));
  summary.playlists.push({ ...put, tracks: trackIds.length });
  summary.added += stationsAdded;
  for (const line of unmatched) noteUnmatched(summary, line);
}
