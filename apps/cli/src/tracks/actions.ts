import type { KeywordChange } from '@ledgerline/domain';
import { editKeywords, editTrack, listKeywords } from '@ledgerline/library';
import { action } from '../command-context';
import { undoHint } from '../terminal/output';
import { table } from '../terminal/table';
import { trackTable } from './listings';

export const edit = action(
  async ({ library, caller, answer }, id: string, fields: Readonly<Record<string, string>>) => {
    const { track, batch } = await editTrack(library, caller, id, fields);
    await answer(track, () => [
      ...trackTable([track]),
      batch === null ? 'It already had those values.' : `To take it back: ledgerline undo ${batch}`,
    ]);
  },
);

export const list = action(async ({ library, caller, answer }) => {
  await answer(await listKeywords(library, caller), (all) =>
    table(
      ['KEYWORD', 'TRACKS'],
      all.map(({ keyword, trackCount }) => [keyword, trackCount]),
    ),
  );
});

export const change = action(async ({ library, caller, answer }, trackId: string, wanted: KeywordChange) => {
  await answer(await editKeywords(library, caller, [trackId], wanted), ({ items, batch }) => [
    ...items.map(({ keywords }) => `Keywords: ${keywords.join(', ') || 'none'}`),
    undoHint(batch),
  ]);
});
