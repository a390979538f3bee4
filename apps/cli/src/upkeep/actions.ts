import { pruneMarksOf } from '@ledgerline/domain';
import { destroyLibrary, planDestruction, prune, type PruneOutcome } from '@ledgerline/upkeep';
import { action } from '../command-context';
import { confirm } from '../terminal/input';
import { AFTER_OTHER_WORK, count } from '../terminal/output';
import { table } from '../terminal/table';
import { queryOfWords } from '../tracks/typed-query';

export interface PruneFlags {
  id?: string[];
  trashed?: boolean;
  olderThan?: string;
  dryRun?: boolean;
}

export const pruneMissing = action(
  async ({ library, caller, answer }, words: readonly string[], flags: PruneFlags) => {
    const request = {
      ...flags,
      ...AFTER_OTHER_WORK,
      ids: flags.id,
      query: words.length > 0 ? queryOfWords(words) : undefined,
    };
    await answer(await prune(library, caller, request), describePruning);
  },
);

export const destroy = action(async ({ library, caller, answer }, agreed?: boolean) => {
  const { database } = await planDestruction(library, caller);
  await confirm(
    `This deletes the library in ${database} for good, with every edit, rating, playlist and account. The music and the Sheet stay.`,
    agreed,
  );
  await destroyLibrary(library, caller);
  await answer({ destroyed: true, database }, () => [`Deleted the library in ${database}.`]);
});

function describePruning({ dryRun, forgotten, leftInTrash, tracks }: PruneOutcome): string[] {
  const left =
    leftInTrash > 0
      ? [`Left ${count(leftInTrash, 'track')} in the trash alone. --trashed takes those too.`]
      : [];
  if (forgotten === 0) return ['No missing track matches.', ...left];
  const rows = tracks.map((track) => [
    track.id,
    track.missingSince.slice(0, 10),
    track.artist,
    track.title,
    pruneMarksOf(track).join(', '),
    track.location,
  ]);
  return [
    ...table(['ID', 'MISSING SINCE', 'ARTIST', 'TITLE', 'NOTE', 'FILE'], rows),
    `${dryRun ? 'Would forget' : 'Forgot'} ${count(forgotten, 'missing track')}.`,
    ...left,
  ];
}
