import { chunks } from '@ledgerline/domain';
import type { Track } from '@ledgerline/library';
import { destroyLibrary, findDuplicates, planDestruction, prune, viewDuplicates } from '@ledgerline/upkeep';
import type { DuplicateGroup, PruneOutcome } from '@ledgerline/upkeep';
import { action } from '../command-context';
import { confirm } from '../terminal/input';
import { AFTER_OTHER_WORK, count, print, printLines, tell } from '../terminal/output';
import { table } from '../terminal/table';
import { clockTime } from '../tracks/template';
import { queryOfWords } from '../tracks/typed-query';

export interface PruneFlags {
  olderThan?: string;
  dryRun?: boolean;
}

export const pruneMissing = action(
  async ({ library, caller, answer }, words: readonly string[], flags: PruneFlags) => {
    const request = {
      ...flags,
      ...AFTER_OTHER_WORK,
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

function describePruning({ dryRun, forgotten, tracks }: PruneOutcome): string[] {
  if (forgotten === 0) return ['No missing track matches.'];
  const rows = tracks.map((track) => [
    track.id,
    track.missingSince.slice(0, 10),
    track.artist,
    track.title,
    track.location,
  ]);
  return [
    ...table(['ID', 'MISSING SINCE', 'ARTIST', 'TITLE', 'FILE'], rows),
    `${dryRun ? 'Would forget' : 'Forgot'} ${count(forgotten, 'missing track')}.`,
  ];
}

const GROUPS_PER_PAGE = 500;
const REASONS = { 'same-audio': 'the same audio', 'same-song': 'the same artist, title and length' };

export const duplicates = action(async ({ library, caller, json }, seconds?: number) => {
  let total = 0;
  for (const sets of chunks(await findDuplicates(library, caller, seconds), GROUPS_PER_PAGE)) {
    const groups = await viewDuplicates(library, caller, sets);
    if (json)
      await print(
        groups.map((group, at) => `${total + at === 0 ? '[' : ','}\n${JSON.stringify(group)}`).join(''),
      );
    else await printLines(groups.flatMap(describe));
    total += groups.length;
  }
  if (json) await print(total === 0 ? '[]\n' : '\n]\n');
  else if (total === 0) tell('No doubles were found.');
  else
    tell(
      `${count(total, 'group')}, with the best copy starred. "ledgerline trash put ID" moves a file to the trash.`,
    );
});

function describe({ reason, tracks }: DuplicateGroup): string[] {
  const name = [tracks[0]?.artist, tracks[0]?.title].filter(Boolean).join(' - ');
  return [
    `${name} (${REASONS[reason]})`,
    ...tracks.map((track, at) => `${at === 0 ? '*' : ' '} ${describeCopy(track)}`),
    '',
  ];
}

function describeCopy({ id, codec, bitrate, durationMs, driveId, location }: Track): string {
  const quality = [codec, bitrate && `${Math.round(bitrate / 1000)}k`].filter(Boolean).join(' ');
  return `${id}  ${quality.padEnd(11)}  ${clockTime(durationMs).padStart(5)}  ${driveId === null ? '' : '(Drive) '}${location}`;
}
