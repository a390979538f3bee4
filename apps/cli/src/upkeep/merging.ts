import { chunks, DUPLICATE_REASON_TEXTS, SONG_MATCH_TEXTS } from '@ledgerline/domain';
import { merge, type Track } from '@ledgerline/library';
import {
  findDuplicates,
  listMergedCopies,
  listSuccessors,
  mergeDuplicates,
  viewDuplicates,
} from '@ledgerline/upkeep';
import type { DuplicateGroup, DuplicatesRequest, TrackUse } from '@ledgerline/upkeep';
import { action } from '../command-context';
import { count, print, printLines, tell } from '../terminal/output';
import { table } from '../terminal/table';
import { clockTime } from '../tracks/template';

const GROUPS_PER_PAGE = 500;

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
      `${count(total, 'group')}, with the best copy starred. "ledgerline duplicates merge ID" keeps the best of a group and merges the others.`,
    );
});

export const mergeInto = action(
  async ({ library, caller, answer }, keepId: string, otherIds: readonly string[]) => {
    await answer(await merge(library, caller, keepId, otherIds), ({ track, batch }) => [
      batch
        ? `Merged into ${track.location}. To take it back: ledgerline undo ${batch}`
        : 'They are one track already.',
    ]);
  },
);

export const keepBest = action(async ({ library, caller, answer }, request: DuplicatesRequest) => {
  await answer(await mergeDuplicates(library, caller, request), ({ groups, batch }) => {
    if (groups.length === 0) return ['No doubles of that were found.'];
    const songs = count(groups.length, 'song');
    return [
      ...groups.flatMap(describe),
      batch
        ? `Kept the starred copy of ${songs}, and merged the others. To take it back: ledgerline undo ${batch}`
        : `Would keep the starred copy of ${songs}, and merge the others.`,
    ];
  });
});

export const mergedCopies = action(async ({ library, caller, answer }) => {
  await answer(await listMergedCopies(library, caller), (copies) => {
    if (copies.length === 0) return ['No merged copy has a file.'];
    const rows = copies.map(({ id, keptId, title, location }) => [id, keptId, title, location]);
    return [
      ...table(['ID', 'MERGED INTO', 'TITLE', 'FILE'], rows),
      '"ledgerline trash put ID" moves a file to the trash.',
    ];
  });
});

export const successors = action(async ({ library, caller, answer }) => {
  await answer((await listSuccessors(library, caller)).items, (songs) => {
    if (songs.length === 0) return ['No missing song has a likely successor.'];
    return [
      ...songs.flatMap(({ track, successors: offers }) => [
        `${[track.artist, track.title].filter(Boolean).join(' - ')} is missing`,
        `  ${describeFile(track)}`,
        ...offers.flatMap(({ track: offer, match }) => [
          `? ${describeFile(offer)}`,
          `    ${[offer.title, offer.album && `on ${offer.album}`].filter(Boolean).join(' ')}: ${SONG_MATCH_TEXTS[match]}`,
        ]),
        '',
      ]),
      '"ledgerline merge MISSING_ID OTHER_ID" lets a song go on with that file.',
    ];
  });
});

function describe({ reason, tracks }: DuplicateGroup): string[] {
  const name = [tracks[0]?.artist, tracks[0]?.title].filter(Boolean).join(' - ');
  return [
    `${name} (${DUPLICATE_REASON_TEXTS[reason]})`,
    ...tracks.flatMap((track, at) => [
      `${at === 0 ? '*' : ' '} ${describeFile(track)}`,
      `    ${describeSong(track)}`,
    ]),
    '',
  ];
}

function describeFile({ id, codec, bitrate, durationMs, driveId, location }: Track): string {
  const quality = [codec, bitrate && `${Math.round(bitrate / 1000)}k`].filter(Boolean).join(' ');
  return `${id}  ${quality.padEnd(11)}  ${clockTime(durationMs).padStart(5)}  ${driveId === null ? '' : '(Drive) '}${location}`;
}

function describeSong({ title, album, albumId, rated, listed }: Track & TrackUse): string {
  const onAlbum = album && `on ${album} (album ${albumId})`;
  return [title, onAlbum, rated && 'rated', listed && 'in a playlist'].filter(Boolean).join(', ');
}
