import { chunks, decidePlaylistContent, type Origin } from '@ledgerline/domain';
import { appendPlaylistChanges } from '@ledgerline/library';
import type { ImportJob } from '@ledgerline/sources';
import { loadLivePlaylists, loadTracks, usersWhoKnow, type Transaction } from '@ledgerline/store';
import { forgetTracks, TRACKS_PER_FORGETTING } from '../removal/forget';

/**
 * An earlier import left placeholders, which are missing tracks, for songs that this one has found files for. The found tracks take their
 * places in playlists, and they are forgotten, unless they hold an edit or another user's record.
 */
export async function dropPlaceholders(
  job: ImportJob,
  successors: ReadonlyMap<string, string>,
): Promise<void> {
  if (successors.size === 0) return;
  await job.write((tx) => passOnPlaces(tx, job.origin, successors));
  for (const ids of chunks([...successors.keys()], TRACKS_PER_FORGETTING)) {
    await job.write(async (tx) => {
      const users = await usersWhoKnow(tx, ids);
      const spent = [...(await loadTracks(tx, ids)).values()].filter(
        ({ id, edits }) =>
          Object.keys(edits).length === 0 && (users.get(id) ?? []).every((userId) => userId === job.userId),
      );
      await forgetTracks(
        tx,
        job.origin,
        spent.map((track) => track.id),
      );
    });
  }
}

async function passOnPlaces(
  tx: Transaction,
  origin: Origin,
  successors: ReadonlyMap<string, string>,
): Promise<void> {
  for (const playlist of await loadLivePlaylists(tx)) {
    if (!playlist.entries.some(({ trackId }) => successors.has(trackId))) continue;
    const trackIds = playlist.entries.map(({ trackId }) => successors.get(trackId) ?? trackId);
    await appendPlaylistChanges(tx, origin, playlist, decidePlaylistContent(playlist, { trackIds }));
  }
}
