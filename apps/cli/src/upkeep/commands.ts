import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseAssignment } from '../tracks/commands';
import type { PruneFlags } from './actions';
import type { BulkEditFlags } from './bulk-edit';
import type { ExportFlags } from './export';

const actions = (): Promise<typeof import('./actions')> => import('./actions');
const merging = (): Promise<typeof import('./merging')> => import('./merging');
const trashActions = (): Promise<typeof import('./trash')> => import('./trash');

const BULK_EDIT_EXAMPLES = `
Examples:
  ledgerline bulk-edit artist:bowie year:1970..1979 --set genre=Glam --dry-run
  ledgerline bulk-edit --id 3f2a,91bc --set album="Low" --set comment=`;

export function addUpkeepCommands(program: Command): void {
  program
    .command('bulk-edit [query...]')
    .description('change fields of many tracks, as one batch that one undo reverses')
    .requiredOption(
      '--set <field=value>',
      'a new value; repeat for more; an empty value clears the field',
      parseAssignment,
    )
    .option('--id <ids>', 'these tracks, with commas between, instead of a query', collectIds)
    .option('--everything', 'every song, instead of a query')
    .option('-a, --all', 'include missing tracks')
    .option('--dry-run', 'show the old and new values, and change nothing')
    .addHelpText('after', BULK_EDIT_EXAMPLES)
    .action(async (query: string[], flags: BulkEditFlags, command: Command) =>
      (await import('./bulk-edit')).editMany(command, query, flags),
    );
  addTrashCommands(program.command('trash').description("move tracks' files to the trash, and back"));
  program
    .command('prune [query...]')
    .description('forget missing tracks for good, with their edits, ratings and playlist places')
    .option('--id <ids>', 'these tracks, with commas between, instead of a query', collectIds)
    .option('--trashed', 'also those in the trash, which are otherwise left alone')
    .option('--older-than <age>', 'only those missing for at least this long, such as 30d or 6mo')
    .option('--dry-run', 'list them, and forget nothing')
    .action(async (query: string[], flags: PruneFlags, command: Command) =>
      (await actions()).pruneMissing(command, query, flags),
    );
  addMergingCommands(program);
  addTidyCommands(program);
  program
    .command('export [file]')
    .description('write the whole library to a file or to standard output')
    .addOption(
      new Option('--format <format>', 'by default csv for a .csv file, else jsonl').choices(['jsonl', 'csv']),
    )
    .option('--force', 'replace the file if it exists')
    .action(async (file: string | undefined, flags: ExportFlags, command: Command) =>
      (await import('./export')).exportTo(command, file, flags),
    );
  program
    .command('destroy')
    .description("delete this library's own data; never the music or the Sheet")
    .option('-y, --yes', 'do not ask first')
    .action(async (flags: { yes?: boolean }, command: Command) =>
      (await actions()).destroy(command, flags.yes),
    );
}

function addMergingCommands(program: Command): void {
  program
    .command('merge <keep-id> <other-id...>')
    .description("make several tracks one, with everybody's edits, ratings, plays and playlist places")
    .action(async (keepId: string, otherIds: string[], _: unknown, command: Command) =>
      (await merging()).mergeInto(command, keepId, otherIds),
    );
  program
    .command('successors')
    .description('list the missing songs that another track may continue')
    .action(async (_: unknown, command: Command) => (await merging()).successors(command));

  const duplicates = program
    .command('duplicates')
    .description('list likely doubles in groups, the best copy first')
    .option('--seconds <number>', 'how far the lengths of one song may differ; 3 by default', parseSeconds)
    .action(async (flags: { seconds?: number }, command: Command) =>
      (await merging()).duplicates(command, flags.seconds),
    );
  duplicates
    .command('merge [track-id...]')
    .description("keep the best copy in each of these tracks' groups, and merge the others into it")
    .option('--album <album-id>', 'every song of this album that another copy of the album holds too')
    .option('--dry-run', 'show what would be kept, and merge nothing')
    .action(
      async (
        trackIds: string[],
        { album, dryRun }: { album?: string; dryRun?: boolean },
        command: Command,
      ) => {
        const { seconds } = duplicates.opts<{ seconds?: number }>();
        return (await merging()).keepBest(command, { trackIds, albumId: album, seconds, dryRun });
      },
    );
  duplicates
    .command('merged')
    .description('list the merged copies whose files are still there')
    .action(async (_: unknown, command: Command) => (await merging()).mergedCopies(command));
}

function addTrashCommands(trash: Command): void {
  trash
    .command('put <track-id...>')
    .description("move files to the desktop's trash or to Drive's; their tracks go missing")
    .option(
      '--merge',
      "merge each track into its best duplicate, which takes over everybody's ratings and playlist places",
    )
    .action(async (ids: string[], flags: { merge?: boolean }, command: Command) =>
      (await trashActions()).put(command, ids, flags.merge),
    );
  trash
    .command('list')
    .description('show the tracks that were moved to the trash')
    .action(async (_: unknown, command: Command) => (await trashActions()).list(command));
  trash
    .command('restore <track-id...>')
    .description('put files back; their tracks return with all that they had')
    .action(async (ids: string[], _: unknown, command: Command) =>
      (await trashActions()).restore(command, ids),
    );
}

function collectIds(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/[\s,]+/).filter(Boolean)];
}

function parseSeconds(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds, such as 3 or 0.5.');
}

export function addTagWritingCommands(program: Command): void {
  program
    .command('tags')
    .description("change the tags in people's files")
    .command('write [query...]')
    .description("put the library's edits into the local files that match, or into all")
    .option('--dry-run', 'show what would be written, and change nothing')
    .action(async (query: string[], flags: { dryRun?: boolean }, command: Command) =>
      (await import('./write-tags')).write(command, query, flags.dryRun),
    );
}

export function addBackupCommands(program: Command): void {
  program
    .command('backup [file]')
    .description('write the library to one file, also while serving; by default into the backup folder')
    .option('--with-key', 'include the key to the Google sign-in and other stored secrets')
    .action(async (file: string | undefined, flags: { withKey?: boolean }, command: Command) =>
      (await import('./backup')).backup(command, file, flags.withKey),
    );
  program
    .command('restore <file>')
    .description('fill this library from a backup, on SQLite or Postgres')
    .option('--force', 'replace a library that is not empty, after backing it up')
    .action(async (file: string, flags: { force?: boolean }, command: Command) =>
      (await import('./backup')).restore(command, file, flags.force),
    );
}

function addTidyCommands(program: Command): void {
  const tidyActions = (): Promise<typeof import('./tidy')> => import('./tidy');
  const tidy = program
    .command('tidy')
    .description('show proposed corrections, such as of tags in an old code page')
    .action(async (_: unknown, command: Command) => (await tidyActions()).list(command));
  tidy
    .command('apply <ids...>')
    .description('make the corrections, as one batch that one undo reverses')
    .action(async (ids: string[], _: unknown, command: Command) => (await tidyActions()).apply(command, ids));
  tidy
    .command('dismiss <ids...>')
    .description('keep the tracks as they are, and do not ask again')
    .action(async (ids: string[], _: unknown, command: Command) =>
      (await tidyActions()).dismiss(command, ids),
    );
}
