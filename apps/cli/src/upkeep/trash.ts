import { LedgerlineError, messageWithHint, unique, type Caller } from '@ledgerline/domain';
import type { Library } from '@ledgerline/library';
import { listTrash, restoreTrack, trashTrack, type TrashOutcome } from '@ledgerline/upkeep';
import type { Command } from 'commander';
import { action, withLibrary } from '../command-context';
import { AFTER_OTHER_WORK, tell } from '../terminal/output';
import { table } from '../terminal/table';

export function put(command: Command, ids: readonly string[], merge?: boolean): Promise<void> {
  return moveEach(
    command,
    ids,
    async (library, caller, id) => {
      const outcome = await trashTrack(library, caller, id, { ...AFTER_OTHER_WORK, merge });
      warnOfUse(outcome);
      return outcome;
    },
    ({ id, location, duplicateId, batch }) =>
      batch
        ? `Merged ${location} into ${duplicateId}, and trashed it. To take it back: ledgerline trash restore ${id} && ledgerline undo ${batch}`
        : `Trashed ${location}. To take it back: ledgerline trash restore ${id}`,
  );
}

function warnOfUse({ id, location, rated, listed, duplicateId }: TrashOutcome): void {
  if (!rated && !listed) return;
  const loss = listed
    ? 'drops out of the playlists that hold it'
    : 'is rated, and its ratings are hidden with it';
  const offer = duplicateId
    ? ` To pass all that it has to its duplicate: ledgerline merge ${duplicateId} ${id}`
    : '';
  tell(`warning: ${location} ${loss}.${offer}`);
}

export function restore(command: Command, ids: readonly string[]): Promise<void> {
  return moveEach(
    command,
    ids,
    (library, caller, id) => restoreTrack(library, caller, id, AFTER_OTHER_WORK),
    ({ location }) => `Restored ${location}.`,
  );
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
function moveEach<Outcome>(
  command: Command,
  ids: readonly string[],
  move: (library: Library, caller: Caller, id: string) => Promise<Outcome>,
  describe: (track: Outcome) => string,
): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    const tracks: Outcome[] = [];
    const failed: { id: string; message: string }[] = [];
    for (const id of unique(ids)) {
      try {
        tracks.push(await move(library, caller, id));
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
