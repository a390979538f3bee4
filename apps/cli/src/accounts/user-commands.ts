import { Option, type Command } from 'commander';
import { DEFAULT_PORT, parseServerUrl } from '../terminal/arguments';
import type { LeavingFlags, LinkFlags, RightsFlags } from './user-actions';

const actions = (): Promise<typeof import('./user-actions')> => import('./user-actions');

export function addUserCommands(user: Command): void {
  withRights(user.command('add <name>'))
    .description('add a user, by default a listener with every source')
    .requiredOption('--password-stdin', 'read the password from standard input')
    .action(async (name: string, flags: RightsFlags, command: Command) =>
      (await actions()).add(command, name, flags),
    );
  withRights(user.command('invite'))
    .description('print a link with which someone makes their own account')
    .option('--label <text>', 'whom it is for')
    .addOption(serverUrl())
    .action(async (flags: RightsFlags & LinkFlags, command: Command) =>
      (await actions()).invite(command, flags),
    );
  user
    .command('list')
    .description('show every user')
    .option('--removed', 'show those who were removed, and can still be erased')
    .action(async (flags: { removed?: boolean }, command: Command) =>
      (await actions()).list(command, flags.removed),
    );

  user
    .command('links')
    .description('show the invitations and reset links that still work')
    .action(async (_: unknown, command: Command) => (await actions()).links(command));

  user
    .command('withdraw <id>')
    .description('make an invitation or a reset link useless')
    .action(async (id: string, _: unknown, command: Command) => (await actions()).withdraw(command, id));
  withRights(user.command('set <name>'))
    .description("change a user's role or sources")
    .addOption(new Option('--all-sources', 'give every source, also those added later').conflicts('source'))
    .action(async (name: string, flags: RightsFlags, command: Command) =>
      (await actions()).set(command, name, flags),
    );
  user
    .command('reset <name>')
    .description('print a link with which a user chooses a new password')
    .addOption(serverUrl())
    .action(async (name: string, flags: LinkFlags, command: Command) =>
      (await actions()).reset(command, name, flags),
    );
  user
    .command('password <name>')
    .description("set a user's password")
    .requiredOption('--password-stdin', 'read the password from standard input')
    .option('--end-tokens', 'also revoke their tokens and app passwords')
    .action(async (name: string, flags: { endTokens?: boolean }, command: Command) =>
      (await actions()).password(command, name, flags.endTokens),
    );

  user
    .command('disable <name>')
    .description('shut a user out, and keep all that is theirs')
    .addOption(revokeSecrets())
    .action(async (name: string, flags: LeavingFlags, command: Command) =>
      (await actions()).disable(command, name, flags),
    );

  user
    .command('enable <name>')
    .description('let a disabled user in again')
    .action(async (name: string, _: unknown, command: Command) => (await actions()).enable(command, name));
  user
    .command('remove <name>')
    .description('remove a user, unless they are the last admin')
    .option('--erase', 'also take their name, plays, ratings and playlists out of the log')
    .addOption(revokeSecrets())
    .option('--yes', 'do not ask')
    .action(async (name: string, flags: LeavingFlags, command: Command) =>
      (await actions()).remove(command, name, flags),
    );
}

function withRights(command: Command): Command {
  return command
    .addOption(new Option('--admin', 'the same as --role admin').conflicts('role'))
    .addOption(new Option('--role <role>', 'what the user may do').choices(['listener', 'editor', 'admin']))
    .option(
      '--source <source>',
      'give only this source, by name, folder or id; repeat it for more',
      (source: string, earlier: string[] = []) => [...earlier, source],
    );
}

function revokeSecrets(): Option {
  return new Option(
    '--revoke-secrets',
    'also revoke the webhook secrets that they made, and the tokens that they made for others',
  );
}

function serverUrl(): Option {
  return new Option('--url <address>', "the server's address, as the link's reader reaches it")
    .default(`http://127.0.0.1:${DEFAULT_PORT}`)
    .argParser(parseServerUrl);
}
