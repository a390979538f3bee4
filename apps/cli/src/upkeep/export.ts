import { lstat, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { codeOf, conflict, invalid, newId, unavailable } from '@ledgerline/domain';
import { describeFileError } from '@ledgerline/media';
import { exportLibrary, type ExportFormat } from '@ledgerline/upkeep';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { onStopSignal } from '../terminal/input';
import { print } from '../terminal/output';

export interface ExportFlags {
  format?: ExportFormat;
  force?: boolean;
}

export function exportTo(command: Command, file: string | undefined, flags: ExportFlags): Promise<void> {
  const path = file === undefined || file === '-' ? null : resolve(file);
  const format = flags.format ?? (/\.csv$/i.test(path ?? '') ? 'csv' : 'jsonl');
  if (path === null && command.optsWithGlobals<{ json?: boolean }>().json) {
    command.error(
      'error: with --json, give a file to export to; "find --all --json" prints tracks as one JSON value',
    );
  }
  return withLibrary(command, async ({ library, caller, answer }) => {
    const { entries, text } = await exportLibrary(library, caller, format);
    if (path === null) {
      for await (const piece of text) await print(piece);
      return;
    }
    await writeWhole(await checkTarget(path, flags.force ?? false), text);
    await answer({ path, format, entries }, () => [
      `Wrote ${entries.toLocaleString('en')} ${entries === 1 ? 'entry' : 'entries'} to ${path}.`,
    ]);
  });
}

/** Gives the file to write: for a link, the one that it leads to. */
async function checkTarget(path: string, mayReplace: boolean): Promise<string> {
  if (!(await lstat(path).catch(() => null))) return path;
  if (!(await stat(path).catch(() => null))?.isFile()) {
    throw invalid(`${path} is not a plain file. Give a file's name, or none for standard output.`);
  }
  if (mayReplace) return realpath(path);
  throw conflict(`${path} exists. Add --force to replace it.`);
}

async function writeWhole(path: string, text: AsyncIterable<string>): Promise<void> {
  const draft = join(dirname(path), `.ledgerline-${newId()}`);
  const signal = onStopSignal();
  try {
    await writeFile(draft, text, { flag: 'wx', flush: true, signal });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    if (signal.aborted) throw unavailable(`Stopped, and ${path} was not written.`);
    if (codeOf(error) === null) throw error;
    throw unavailable(`Cannot write in ${dirname(path)}: ${describeFileError(error)}. Choose another place.`);
  }
}
