import type { Command } from 'commander';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addBackupCommands(program: Command): void {
  program
    .command('backup [file]')
    .description('write the library to one file, also while serving; by default into the backup folder')
    .option('--with-key', 'include the key to the Google sign-in and other stored secrets')
    .action(async (file: string | undefined, flags: { withKey?: boolean }, command: Command) =>
      (await actions()).backup(command, file, flags.withKey),
    );
  program
    .command('restore <file>')
    .description('fill this library from a backup, on SQLite or Postgres')
    .option('--force', 'replace a library that is not empty, after backing it up')
    .action(async (file: string, flags: { force?: boolean }, command: Command) =>
      (await actions()).restore(command, file, flags.force),
    );
}
