import { Option, type Command } from 'commander';
import { collect } from '../terminal/arguments';
import type { ExportFlags } from './export-playlist';
import type { ImportFlags } from './import-file';

const EXAMPLES = `
Examples:
  ledgerline import ~/.local/share/rhythmbox/rhythmdb.xml --map /home/me/Music=/srv/music
  ledgerline import ~/.local/share/rhythmbox/playlists.xml
  ledgerline import car.m3u --map 'D:\\Music=/srv/music'`;

export function addImportCommand(program: Command): void {
  program
    .command('import <file>')
    .description("import Rhythmbox's library or playlists, M3U, PLS, XSPF, OPML or a Magnatune catalogue")
    .option('--map <old=new>', 'read one folder in place of another; may be repeated', collect)
    .option('--encoding <name>', "the file's encoding, if it is neither Unicode nor Windows-1252")
    .option('--for <user>', 'give the ratings, plays and playlists to this user')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: ImportFlags, command: Command) =>
      (await import('./import-file')).runImport(command, file, flags),
    );
}

export function addPlaylistExportCommand(playlist: Command): void {
  playlist
    .command('export [name]')
    .description('write a playlist as a file; with --format rhythmbox and no name, all of them')
    .addOption(
      new Option('--format <format>', 'by default what --out ends in, or else m3u8').choices([
        'm3u',
        'm3u8',
        'pls',
        'xspf',
        'rhythmbox',
      ]),
    )
    .option('-o, --out <file>', 'write this file instead of standard output')
    .option('-a, --all', 'include missing tracks')
    .action(async (name: string | undefined, flags: ExportFlags, command: Command) => {
      if (name === undefined && flags.format !== 'rhythmbox')
        command.error("error: give the playlist's name");
      await (await import('./export-playlist')).runExport(command, name, flags);
    });
}
