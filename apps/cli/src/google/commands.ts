import { InvalidArgumentError, Option, type Command } from 'commander';
import type { LoginOptions } from './actions';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addGoogleCommands(program: Command): void {
  const google = program.command('google').description('sign in to Google, for Drive and the Sheet');
  google
    .command('login')
    .description('sign in through a browser, on this machine or another')
    .option('--client <file>', "your Desktop OAuth client's JSON file; remembered for the next login")
    .option('--allow-trash', 'also ask for the right to change Drive files, which "trash" needs')
    .addOption(
      new Option(
        '--service-account <file>',
        "store a service account's key instead, which is the short way in",
      ).conflicts(['client', 'port', 'allowTrash']),
    )
    .option(
      '--port <number>',
      'the loopback port that the browser returns to; any free one by default',
      parsePort,
    )
    .action(async (options: LoginOptions, command: Command) => (await actions()).login(command, options));
  google
    .command('status')
    .description('ask Google whether the sign-in works')
    .action(async (_: unknown, command: Command) => (await actions()).status(command));
  google
    .command('logout')
    .description('revoke the stored sign-in and forget it; the library stays')
    .option('--force', 'forget it even if it cannot be revoked')
    .option(
      '--no-revoke',
      'only forget it; revoking signs the account out of every client of the Cloud project',
    )
    .action(async (options: { force?: boolean; revoke: boolean }, command: Command) =>
      (await actions()).signOut(command, options.force ?? false, options.revoke),
    );
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 65535.');
}
