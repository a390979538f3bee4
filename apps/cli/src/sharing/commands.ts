import { Option, type Command } from 'commander';
import { parseCount, parseServerUrl } from '../terminal/arguments';
import type { ListFlags, ShareFlags } from './actions';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

const SUBJECTS = [
  ['track', '<track-id...>', 'make a link to these tracks'],
  ['album', '<album-id>', 'make a link to an album'],
  ['playlist', '<name>', 'make a link to a playlist'],
] as const;

export function addShareCommands(program: Command): void {
  const share = program.command('share').description('links that play music without an account');
  for (const [kind, argument, description] of SUBJECTS) {
    withTerms(share.command(`${kind} ${argument}`))
      .description(description)
      .action(async (given: string | string[], flags: ShareFlags, command: Command) =>
        (await actions()).create(command, kind, [given].flat(), flags),
      );
  }
  share
    .command('list')
    .description('list your links')
    .option('-a, --all', "list everyone's, as an admin")
    .addOption(serverUrl())
    .action(async (flags: ListFlags, command: Command) => (await actions()).list(command, flags));
  withTerms(share.command('edit <id>'))
    .description("change a link's message or expiry")
    .action(async (id: string, flags: ShareFlags, command: Command) => {
      if ((flags.days ?? flags.description) === undefined)
        command.error('error: give --days or --description');
      await (await actions()).edit(command, id, flags);
    });
  share
    .command('revoke <id>')
    .description('make a link useless, at once')
    .action(async (id: string, _: unknown, command: Command) => (await actions()).revoke(command, id));
}

function withTerms(command: Command): Command {
  return command
    .option('--days <count>', 'how long it works from today; 30 for a new link', parseCount)
    .option('--description <text>', 'a message for its visitors')
    .addOption(serverUrl());
}

function serverUrl(): Option {
  return new Option('--url <address>', "the server's address, in place of server.publicUrl").argParser(
    parseServerUrl,
  );
}
