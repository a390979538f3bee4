import { conflict, detailsOf } from '@ledgerline/domain';
import { rebuildLibrary, trackHistory, undoBatch, verifyLibrary } from '@ledgerline/library';
import type { HistoryLine, UndoOutcome } from '@ledgerline/library';
import { action } from '../command-context';
import { count } from '../terminal/output';

export const history = action(async ({ library, caller, answer }, trackId: string) => {
  await answer(await trackHistory(library, caller, trackId), (lines) => lines.flatMap(describeHistoryLine));
});

function describeHistoryLine(line: HistoryLine): string[] {
  const heading = `${line.at.replace(/\.\d+Z$/, 'Z')}  ${line.type} by ${line.actor}  (batch ${line.batch})`;
  return [heading, ...detailsOf(line).map((detail) => `    ${detail}`)];
}

export const undo = action(
  async ({ library, caller, answer }, batch: string, force: boolean, trackIds: string[] | undefined) => {
    await answer(await undoBatch(library, caller, batch, force, trackIds), (outcome) => [
      `Undone on ${extentOf(outcome)}. To redo: ledgerline undo ${outcome.batch}`,
      ...outcome.kept.map(
        ({ trackId, field }) => `Kept the ${field} of ${trackId}, which was changed again since.`,
      ),
      ...outcome.keptInPlaylists.map(
        ({ playlistId, field }) =>
          `Kept the ${field === 'playlist' ? '' : `${field} of `}playlist ${playlistId}, which was changed again since.`,
      ),
    ]);
  },
);

function extentOf({ tracksChanged, playlistsChanged }: UndoOutcome): string {
  const parts = [
    tracksChanged > 0 && count(tracksChanged, 'track'),
    playlistsChanged > 0 && count(playlistsChanged, 'playlist'),
  ];
  return parts.filter(Boolean).join(' and ');
}

export const rebuild = action(async ({ library, caller, answer }) => {
  await answer(await rebuildLibrary(library, caller), ({ events }) => [
    `Rebuilt from ${count(events, 'event')}.`,
  ]);
});

export const verify = action(async ({ library, caller, answer }) => {
  const result = await verifyLibrary(library, caller);
  await answer(result, ({ ok, events, logFaults, differences }) =>
    ok ? [`The library matches its ${count(events, 'event')}.`] : [...logFaults, ...differences],
  );
  if (result.logFaults.length > 0) {
    throw conflict('The event log is damaged. Restore the database from a copy.');
  }
  if (!result.ok) throw conflict('The read models differ from the log. Run "ledgerline rebuild".');
});
