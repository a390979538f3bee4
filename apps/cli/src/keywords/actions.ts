import type { KeywordChange } from '@ledgerline/domain';
import { editKeywords, listKeywords } from '@ledgerline/library';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { undoHint } from '../history/undo-hint';
import { table } from '../terminal/table';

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
