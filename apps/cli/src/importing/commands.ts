import { Option, type Command } from 'commander';
import { collect } from '../terminal/arguments';
import type { ExportFlags } from './export-playlist';
import type { ImportFlags } from './import-file';

const EXAMPLES = `
Examples:
  ledgerline import Library.xml --dry-run
  ledgerline import navidrome.db
  ledgerline import ~/.local/share/rhythmbox/rhythmdb.xml
  ledgerline import --ratings-in-tags
  ledgerline import car.m3u --map 'D:\\Music=/srv/music'`;

export function addImportCommand(program: Command): void {
  program
    .command('import [file]')
    .description(
      'move in from iTunes, Navidrome, beets, Rhythmbox, CSV or an export; import a playlist, OPML or a catalogue',
    )
    .option('-n, --dry-run', 'tell what would happen, and change nothing')
    .option('--map <old=new>', 'read one folder in place of another; may be repeated', collect)
    .option('--encoding <name>', "the file's encoding, if it is neither Unicode nor Windows-1252")
    .option('--for <user>', 'give the ratings, plays and playlists to this user')
    .option('--from <user>', "import only this user of Navidrome's")
    .option('--name <name>', 'name the playlist so, and not after its file; make a playlist of any table')
    .option('--rating-scale <best>', "the best rating in a table or in beets' database, such as 10")
    .addOption(new Option('--dates <order>', 'how a table means 01/02/2024').choices(['dmy', 'mdy']))
    .option('--ratings-in-tags', "in place of a file: the ratings and play counts in the library's own files")
    .addHelpText('after', EXAMPLES)
    .action(async (file: string | undefined, flags: ImportFlags, command: Command) => {
      if ((file === undefined) !== (flags.ratingsInTags ?? false))
        command.error('error: give either a file or --ratings-in-tags');
      await (await import('./import-file')).runImport(command, file, flags);
    });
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
