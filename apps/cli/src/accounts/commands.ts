import type { Command } from 'commander';
import type { CreateTokenOptions } from './actions';
import { addUserCommands } from './user-commands';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addAccountCommands(program: Command): void {
  addUserCommands(program.command('user').description("manage the household's accounts"));
  addTokenCommands(
    program.command('token').description("create and revoke users' bearer tokens and app passwords"),
  );
  addWebhookCommands(
    program.command('webhook').description('create and revoke secrets that can only ask for a rescan'),
  );
}

function addTokenCommands(token: Command): void {
  token
    .command('create <user>')
    .description('create a bearer token, which is shown only once')
    .option('--label <text>', 'what the token is for')
    .option('--subsonic', 'create a password for one Subsonic app instead')
    .action(async (user: string, options: CreateTokenOptions, command: Command) =>
      (await actions()).issueToken(command, user, options),
    );
  token
    .command('list')
    .description('show every token, without its text')
    .action(async (_: unknown, command: Command) => (await actions()).listTokens(command));
  token
    .command('revoke <id>')
    .description('make a token useless, at once')
    .action(async (id: string, _: unknown, command: Command) => (await actions()).withdrawToken(command, id));
}

function addWebhookCommands(webhook: Command): void {
  webhook
    .command('create <name>')
    .description('create a secret, which is shown only once')
    .action(async (name: string, _: unknown, command: Command) =>
      (await actions()).createWebhook(command, name),
    );
  webhook
    .command('list')
    .description('show every secret, without its text')
    .action(async (_: unknown, command: Command) => (await actions()).listWebhooks(command));
  webhook
    .command('revoke <name-or-id>')
    .description('make a secret useless, at once')
    .action(async (name: string, _: unknown, command: Command) =>
      (await actions()).revokeWebhook(command, name),
    );
}
