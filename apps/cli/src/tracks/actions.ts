import type { KeywordChange } from '@ledgerline/domain';
import { editKeywords, editTrack, listKeywords } from '@ledgerline/library';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { undoHint } from '../terminal/output';
import { table } from '../terminal/table';
import { trackTable } from './listings';

export function edit(command: Command, id: string, fields: Readonly<Record<string, string>>): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    const { track, batch } = await editTrack(library, caller, id, fields);
    await answer(track, () => [
      ...trackTable([track]),
      batch === null ? 'It already had those values.' : `To take it back: ledgerline undo ${batch}`,
    ]);
  });
}

export function list(command: Command): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await listKeywords(library, caller), (all) =>
      table(
        ['KEYWORD', 'TRACKS'],
        all.map(({ keyword, trackCount }) => [keyword, trackCount]),
      ),
    );
  });
}

export function change(command: Command, trackId: string, wanted: KeywordChange): Promise<void> {
  return withLibrary(command, async ({ library, caller, answer }) => {
    await answer(await editKeywords(library, caller, [trackId], wanted), ({ items, batch }) => [
      ...items.map(({ keywords }) => `Keywords: ${keywords.join(', ') || 'none'}`),
      undoHint(batch),
    ]);
  });
}
