import { Option, type Command } from 'commander';
import { addPlaylistExportCommand } from '../importing/commands';
import { parseCount } from '../terminal/arguments';
import type { AddFlags, RuleFlags } from './actions';
import type { ShowFlags } from './show';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

const EXAMPLES = `
Examples:
  ledgerline playlist create Car
  ledgerline playlist add Car --query 'album:"low" artist:bowie'
  ledgerline playlist move Car 7 1
  ledgerline playlist create Best --query 'rating>=4 sort:-rating limit:50' --shared`;

export function addPlaylistCommands(program: Command): void {
  const playlist = program
    .command('playlist')
    .description('your static and smart playlists, and those that others share')
    .addHelpText('after', EXAMPLES);
  playlist
    .command('list')
    .description('list the playlists')
    .action(async (_: unknown, command: Command) => (await actions()).list(command));
  playlist
    .command('show <name>')
    .description("list a playlist's tracks in order")
    .option('-a, --all', 'include missing tracks')
    .action(async (name: string, flags: ShowFlags, command: Command) =>
      (await import('./show')).show(command, name, flags),
    );
  withRule(playlist.command('create <name> [track-id...]'))
    .description('create a playlist of these tracks, or a smart one that follows a query')
    .option('--shared', 'let the household read it')
    .action(async (name: string, ids: string[], flags: RuleFlags & { shared?: boolean }, command: Command) =>
      (await actions()).create(command, name, ids, flags),
    );
  withRule(playlist.command('edit <name>'))
    .description("replace a smart playlist's query")
    .action(async (name: string, flags: RuleFlags, command: Command) => {
      if ((flags.query ?? flags.selection) === undefined) command.error('error: give --query or --selection');
      await (await actions()).changeRule(command, name, flags);
    });
  addEntryCommands(playlist);
  addPlaylistExportCommand(playlist);
  playlist
    .command('rename <name> <new-name>')
    .description('give a playlist another name')
    .action(async (name: string, newName: string, _: unknown, command: Command) =>
      (await actions()).edit(command, name, { name: newName }),
    );
  playlist
    .command('share <name>')
    .description('let the household read a playlist')
    .option('--collaborative', 'let them add, remove and move its tracks too')
    .option('--no-collaborative', 'let them only read it')
    .action(async (name: string, { collaborative }: { collaborative?: boolean }, command: Command) =>
      (await actions()).edit(command, name, { shared: true, collaborative }),
    );
  playlist
    .command('comment <name> <text>')
    .description('describe a playlist; an empty text clears it')
    .action(async (name: string, comment: string, _: unknown, command: Command) =>
      (await actions()).edit(command, name, { comment }),
    );
  playlist
    .command('unshare <name>')
    .description('make a playlist private')
    .action(async (name: string, _: unknown, command: Command) =>
      (await actions()).edit(command, name, { shared: false }),
    );
  playlist
    .command('delete <name>')
    .description('delete a playlist; "undo" brings it back')
    .action(async (name: string, _: unknown, command: Command) => (await actions()).discard(command, name));
}

function addEntryCommands(playlist: Command): void {
  playlist
    .command('add <name> [track-id...]')
    .description('add tracks to a playlist')
    .option('-q, --query <query>', 'add the tracks that match now')
    .option('--at <position>', 'insert them here instead of at the end', parseCount)
    .action(async (name: string, ids: string[], flags: AddFlags, command: Command) => {
      if (ids.length === 0 && flags.query === undefined) command.error('error: give track ids or --query');
      await (await actions()).add(command, name, ids, flags);
    });
  playlist
    .command('remove')
    .description('take tracks out of a playlist')
    .argument('<name>')
    .argument('<entry...>', 'a position as "show" prints it, or a track id for all its places')
    .action(async (name: string, entries: string[], _: unknown, command: Command) =>
      (await actions()).remove(command, name, entries),
    );
  playlist
    .command('move')
    .description('move a track to another position')
    .argument('<name>')
    .argument('<entry>', 'a position as "show" prints it, or a track id')
    .argument('<position>', 'where it ends up, from 1', parseCount)
    .action(async (name: string, entry: string, position: number, _: unknown, command: Command) =>
      (await actions()).move(command, name, entry, position),
    );
}

function withRule(command: Command): Command {
  return command
    .option('-q, --query <query>', 'the rule of a smart playlist, as "find" takes it')
    .addOption(new Option('--selection <json>', 'the rule as JSON').conflicts('query'));
}
