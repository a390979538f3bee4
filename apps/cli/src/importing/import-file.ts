import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { messageWithHint, parseFolderMap, type DateOrder, type FolderMap } from '@ledgerline/domain';
import type { ImportSummary } from '@ledgerline/sources';
import { importFile, importTagRatings } from '@ledgerline/upkeep';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { count, tell } from '../terminal/output';

export interface ImportFlags {
  map?: string[];
  encoding?: string;
  for?: string;
  from?: string;
  name?: string;
  ratingScale?: string;
  dates?: DateOrder;
  dryRun?: boolean;
  ratingsInTags?: boolean;
}

const UNMATCHED_SHOWN = 50;

export function runImport(command: Command, file: string | undefined, flags: ImportFlags): Promise<void> {
  // Left alone, V8 lets the heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  const maps = (flags.map ?? []).map((text) => readMap(command, text));
  const ratingScale = flags.ratingScale === undefined ? undefined : Number(flags.ratingScale);
  if (ratingScale !== undefined && !(ratingScale >= 1))
    command.error('error: --rating-scale takes a number, such as 10');
  return withLibrary(command, async ({ library, caller, answer }) => {
    const options = {
      ...{ maps, ratingScale, encoding: flags.encoding, dateOrder: flags.dates, dryRun: flags.dryRun },
      ...{ forUser: flags.for, fromUser: flags.from, playlistName: flags.name },
      onWait: () => tell('Waiting for a scan to finish.'),
    };
    const summary = await (file === undefined
      ? importTagRatings(library, caller, options)
      : importFile(library, caller, resolve(file), options));
    tellUnmatched(summary);
    await answer(summary, describe);
  });
}

function readMap(command: Command, text: string): FolderMap {
  try {
    const { from, to } = parseFolderMap(text);
    // A shell leaves a tilde alone after "=".
    return { from, to: resolve(to.replace(/^~(?=\/|$)/, homedir)) };
  } catch (error) {
    return command.error(`error: ${messageWithHint(error)}`);
  }
}

function tellUnmatched({ format, unmatched, awaited }: ImportSummary): void {
  for (const { line, text, reason } of unmatched.slice(0, UNMATCHED_SHOWN)) {
    tell([line === null ? 'Left out' : `Line ${line} is left out`, text, reason].filter(Boolean).join(': '));
  }
  for (const { text, reason } of awaited.slice(0, UNMATCHED_SHOWN))
    tell(`Kept as missing: ${text}: ${reason}`);
  if (Math.max(unmatched.length, awaited.length) > UNMATCHED_SHOWN) tell('--json lists the rest.');
  if (!unmatched.some(({ reason }) => reason.startsWith('no track'))) return;
  const first = format === 'rhythmbox-playlists' ? 'Import rhythmdb.xml' : 'Scan the music';
  tell(`${first} first, or give --map OLD=NEW if its folder has moved, and import this file again.`);
}

function describe(summary: ImportSummary): string[] {
  const { format, added, updated, unchanged, missing, listening, playlists, skipped } = summary;
  const lines = playlists.map(
    ({ name, outcome, tracks }) =>
      `${name}: ${outcome}, ${tracks === null ? 'smart' : count(tracks, 'track')}`,
  );
  if (summary.dryRun) lines.unshift('This is a preview, and nothing was changed.');
  for (const { name, givenTo } of summary.users)
    lines.push(`User ${name}: ${givenTo === null ? 'not imported' : `to ${givenTo}`}`);
  if (format === 'tags') lines.push(`${count(summary.matched, 'file')} with a rating or plays`);
  else if (playlists.length === 0 || updated + unchanged > 0)
    lines.push(`${added} added, ${updated} updated, ${unchanged} unchanged`);
  else if (added > 0) lines.push(`Added ${count(added, 'station')}.`);
  if (listening > 0)
    lines.push(
      `${summary.dryRun ? 'Would take' : 'Took'} over the ratings and plays of ${count(listening, 'track')}.`,
    );
  if (missing > 0 && format === 'rhythmdb') {
    lines.push(`${count(missing, 'song')} missing until "ledgerline scan FOLDER" finds the files.`);
  } else if (missing > 0)
    lines.push(
      `${count(missing, 'track')} ${format === 'catalogue' ? 'no longer listed' : 'without a file'}.`,
    );
  if (skipped > 0) lines.push(`Left out ${skipped}.`);
  if (summary.batch !== null) lines.push(`"ledgerline undo ${summary.batch}" takes it back.`);
  return lines;
}
