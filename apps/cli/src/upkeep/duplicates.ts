import { chunks } from '@ledgerline/domain';
import type { Track } from '@ledgerline/library';
import { findDuplicates, viewDuplicates } from '@ledgerline/upkeep';
import type { DuplicateGroup } from '@ledgerline/upkeep';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { count, print, printLines, tell } from '../terminal/output';
import { clockTime } from '../tracks/template';

const GROUPS_PER_PAGE = 500;
const REASONS = { 'same-audio': 'the same audio', 'same-song': 'the same artist, title and length' };

export function duplicates(command: Command, seconds?: number): Promise<void> {
  return withLibrary(command, async ({ library, caller, json }) => {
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
}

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
