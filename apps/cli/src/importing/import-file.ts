import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { messageWithHint, parseFolderMap, type FolderMap } from '@ledgerline/domain';
import type { ImportSummary } from '@ledgerline/sources';
import { importFile } from '@ledgerline/upkeep';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { count, tell } from '../terminal/output';

export interface ImportFlags {
  map?: string[];
  encoding?: string;
  for?: string;
}

const UNMATCHED_SHOWN = 50;

export function runImport(command: Command, file: string, flags: ImportFlags): Promise<void> {
  // Left alone, V8 lets the heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  const maps = (flags.map ?? []).map((text) => readMap(command, text));
  return withLibrary(command, async ({ library, caller, answer }) => {
    const summary = await importFile(library, caller, resolve(file), {
      maps,
      encoding: flags.encoding,
      forUser: flags.for,
      onWait: () => tell('Waiting for a scan to finish.'),
    });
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

function tellUnmatched({ format, unmatched, playlists }: ImportSummary): void {
  for (const { line, text, reason } of unmatched.slice(0, UNMATCHED_SHOWN)) {
    tell([line === null ? 'Left out' : `Line ${line} is left out`, text, reason].filter(Boolean).join(': '));
  }
  if (unmatched.length > UNMATCHED_SHOWN) tell('--json lists the rest.');
  if (unmatched.length === 0 || playlists.length === 0) return;
  const first = format === 'rhythmbox-playlists' ? 'Import rhythmdb.xml' : 'Scan the music';
  tell(`${first} first, or give --map OLD=NEW if its folder has moved, and import this file again.`);
}

function describe(summary: ImportSummary): string[] {
  const { format, added, updated, unchanged, missing, listening, playlists, skipped } = summary;
  const lines = playlists.map(
    ({ name, outcome, tracks }) =>
      `${name}: ${outcome}, ${tracks === null ? 'smart' : count(tracks, 'track')}`,
  );
  if (playlists.length === 0) lines.push(`${added} added, ${updated} updated, ${unchanged} unchanged`);
  else if (added > 0) lines.push(`Added ${count(added, 'station')}.`);
  if (listening > 0) lines.push(`Took over the ratings and plays of ${count(listening, 'track')}.`);
  if (missing > 0 && format === 'rhythmdb') {
    lines.push(`${count(missing, 'song')} missing until "ledgerline scan FOLDER" finds the files.`);
  } else if (missing > 0) lines.push(`${count(missing, 'track')} no longer listed.`);
  if (skipped > 0) lines.push(`Left out ${skipped}.`);
  return lines;
}
