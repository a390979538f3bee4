import { LedgerlineError, messageWithHint, unique } from '@ledgerline/domain';
import type { TrackSummary } from '@ledgerline/library';
import { listTrash, restoreTrack, trashTrack } from '@ledgerline/upkeep';
import type { Command } from 'commander';
import { action, withLibrary } from '../command-context';
import { AFTER_OTHER_WORK, tell } from '../terminal/output';
import { table } from '../terminal/table';

export function put(command: Command, ids: readonly string[]): Promise<void> {
  return moveEach(
    command,
    ids,
    trashTrack,
    ({ id, location }) => `Trashed ${location}. To take it back: ledgerline trash restore ${id}`,
  );
}

export function restore(command: Command, ids: readonly string[]): Promise<void> {
  return moveEach(command, ids, restoreTrack, ({ location }) => `Restored ${location}.`);
}

export const list = action(async ({ library, caller, answer }) => {
  await answer(await listTrash(library, caller), (entries) => {
    if (entries.length === 0) return ['No track is in the trash.'];
    const rows = entries.map(({ id, trashedAt, artist, title, location, restorable }) => [
      id,
      trashedAt.slice(0, 10),
      artist,
      title,
      restorable === false ? `(gone from the trash) ${location}` : location,
    ]);
    return table(['ID', 'TRASHED', 'ARTIST', 'TITLE', 'FILE'], rows);
  });
});

/** One track that cannot be moved does not hold up the others. */
function moveEach(
  command: Command,
  ids: readonly string[],
  move: typeof trashTrack,
  describe: (track: TrackSummary) => string,
): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    const tracks: TrackSummary[] = [];
    const failed: { id: string; message: string }[] = [];
    for (const id of unique(ids)) {
      try {
        tracks.push(await move(library, caller, id, AFTER_OTHER_WORK));
      } catch (error) {
        if (!(error instanceof LedgerlineError)) throw error;
        failed.push({ id, message: messageWithHint(error) });
      }
    }
    await answer({ tracks, failed }, () => tracks.map(describe));
    for (const { message } of failed) tell(`error: ${message}`);
    if (failed.length > 0) process.exitCode = 1;
  });
}
