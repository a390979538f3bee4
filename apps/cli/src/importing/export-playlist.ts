import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { invalid, messageOf, playlistFormatOfName } from '@ledgerline/domain';
import { findPlaylistId } from '@ledgerline/library';
import { exportPlaylist, exportRhythmboxPlaylists, type PlaylistExportFormat } from '@ledgerline/upkeep';
import type { Command } from 'commander';
import { withLibrary } from '../command-context';
import { print } from '../terminal/output';

export interface ExportFlags {
  format?: PlaylistExportFormat;
  out?: string;
  all?: boolean;
}

export function runExport(command: Command, name: string | undefined, flags: ExportFlags): Promise<void> {
  const format = flags.format ?? playlistFormatOfName(flags.out ?? '') ?? 'm3u8';
  return withLibrary(command, async ({ library, caller, json, answer }) => {
    const { text } =
      name === undefined
        ? await exportRhythmboxPlaylists(library, caller, flags.all)
        : await exportPlaylist(
            library,
            caller,
            await findPlaylistId(library, caller, name),
            format,
            flags.all,
          );
    if (flags.out === undefined) return json ? answer({ format, text }, () => []) : print(text);

    const path = resolve(flags.out);
    await writeFile(path, text).catch((error: unknown) => {
      throw invalid(`Cannot write the playlist: ${messageOf(error)}. Check --out.`);
    });
    await answer({ format, path }, () => [`Wrote ${path}.`]);
  });
}
