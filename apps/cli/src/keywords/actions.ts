import type { KeywordChange } from '@ledgerline/domain';
import { editKeywords } from '@ledgerline/library';
import { listKeywords } from '@ledgerline/store';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { undoHint } from '../history/undo-hint';
import { table } from '../terminal/table';

export function list(command: Command): Promise<void> {
  return withLibrary(command, 'listener', async ({ library, userId, answer }) => {
    await answer(await listKeywords(library.store, userId), (all) =>
      table(
        ['KEYWORD', 'TRACKS'],
        all.map(({ keyword, trackCount }) => [keyword, trackCount]),
      ),
    );
  });
}

export function change(command: Command, trackId: string, wanted: KeywordChange): Promise<void> {
  return withLibrary(command, 'editor', async ({ library, actor, answer }) => {
    await answer(await editKeywords(library.store, actor, [trackId], wanted), ({ items, batch }) => [
      ...items.map(({ keywords }) => `Keywords: ${keywords.join(', ') || 'none'}`),
      undoHint(batch),
    ]);
  });
}
