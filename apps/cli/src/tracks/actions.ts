import { editTrack } from '@ledgerline/library';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { trackTable } from './track-table';

export function edit(command: Command, id: string, fields: Readonly<Record<string, string>>): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    const { track, batch } = await editTrack(library, caller, id, fields);
    await answer(track, () => [
      ...trackTable([track]),
      batch === null ? 'It already had those values.' : `To take it back: ledgerline undo ${batch}`,
    ]);
  });
}
