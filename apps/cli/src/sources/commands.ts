import { Option, type Command } from 'commander';
import type { ScanFlags } from './scan';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addSourceCommands(program: Command): void {
  const source = program
    .command('source')
    .description('the local and Drive folders that make up the library');
  source
    .command('add <folder>')
    .description('add a local folder, a Drive link or drive:ID, without scanning it')
    .option('--read-only', 'never write tags to its files or move them to the trash')
    .action(async (folder: string, flags: { readOnly?: boolean }, command: Command) =>
      (await actions()).add(command, folder, flags),
    );
  source
    .command('set <source>')
    .description('make a local source, given by its id, name or folder, read-only or writable')
    .addOption(new Option('--read-only', 'never change its files').conflicts('writable'))
    .option('--writable', 'allow writing tags and moving files to the trash')
    .action(async (name: string, flags: { readOnly?: boolean; writable?: boolean }, command: Command) => {
      if (!flags.readOnly && !flags.writable) command.error('error: give --read-only or --writable');
      await (await actions()).setReadOnly(command, name, flags.readOnly === true);
    });
  source
    .command('move <source> <folder>')
    .description('point a local source at the folder that its music has moved to, keeping its tracks')
    .option('--force', 'take the folder even if it does not seem to hold that music')
    .action(async (name: string, folder: string, flags: { force?: boolean }, command: Command) =>
      (await actions()).move(command, name, folder, flags.force),
    );
  source
    .command('remove <source>')
    .description(
      'take a source and its tracks away until it is added again; its files and its tab in the Sheet stay',
    )
    .option('-y, --yes', 'do not ask first')
    .action(async (name: string, flags: { yes?: boolean }, command: Command) =>
      (await actions()).remove(command, name, flags.yes),
    );
  source
    .command('list')
    .description('show each source and its state')
    .action(async (_: unknown, command: Command) => (await actions()).list(command));
  source
    .command('problems')
    .description('show the files and folders that could not be read')
    .action(async (_: unknown, command: Command) => (await actions()).problems(command));
  source
    .command('skipped [source]')
    .description('show the audio that scans pass over, and why')
    .action(async (name: string | undefined, _: unknown, command: Command) =>
      (await actions()).skipped(command, name),
    );
  source
    .command('ignore <source> [patterns...]')
    .description("show or add to a source's patterns of what to skip, written as in .gitignore")
    .addOption(new Option('--remove', 'take these patterns away').conflicts('clear'))
    .option('--clear', 'take all its earlier patterns away')
    .action(
      async (
        name: string,
        patterns: string[],
        flags: { remove?: boolean; clear?: boolean },
        command: Command,
      ) => (await actions()).ignore(command, name, patterns, flags),
    );
  program
    .command('scan [paths...]')
    .description('read new and changed files: of every source, or of the folders and files named')
    .option('-v, --verbose', 'print a line for each file: A added, U updated or moved, D gone')
    .option('--full', 'read every file again, changed or not')
    .option('--allow-empty', 'confirm that a folder which looks empty or unmounted was really emptied')
    .action(async (paths: string[], flags: ScanFlags, command: Command) =>
      (await import('./scan')).scan(command, paths, flags),
    );
}
