import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { parseCount } from '../terminal/arguments';
import type { FindFlags } from './find';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

const FIND_EXAMPLES = `
Examples:
  ledgerline find blue moon
  ledgerline find artist:bowie year:1970..1979 --sort year,-title
  ledgerline find 'bitrate<192k' codec:mp3 --format '{artist} - {title} ({bitrate})'
  ledgerline find '(genre:jazz OR rating>=4) -played:30d sort:-plays limit:2h'
  ledgerline find --m3u genre:jazz -album:live > jazz.m3u`;

/** The options of every command that takes a query. */
export function withFilterOptions(command: Command): Command {
  return command
    .option('-a, --all', 'include missing tracks')
    .option('-d, --folder <folder>', 'only tracks under this folder, or SOURCE/path')
    .option('-e, --exact', 'text must equal the whole field, in case and accents too')
    .addOption(
      new Option('-i, --ignore-case', 'with --exact, let case and accents differ').conflicts('caseSensitive'),
    )
    .option('--case-sensitive', 'case and accents count')
    .option('--genre <name>', 'only this genre, spelt as "facet genre" shows it')
    .option('--artist <name>', 'only this artist')
    .option('--album <name>', 'only this album');
}

export function addTrackCommands(program: Command): void {
  withFilterOptions(program.command('find [query...]'))
    .description('list the tracks that match words and field:value terms')
    .option('-s, --sort <fields>', 'sort by these fields, such as artist,-year')
    .option('-n, --limit <count>', 'print at most this many', parseCount)
    .addOption(new Option('--csv', 'print CSV').conflicts(['m3u', 'format']))
    .addOption(new Option('--m3u', 'print an M3U playlist').conflicts('format'))
    .option('-f, --format <template>', 'print a line for each track, such as "{artist} - {title}"')
    .addHelpText('after', FIND_EXAMPLES)
    .action(async (query: string[], flags: FindFlags, command: Command) =>
      (await import('./find')).find(command, query, flags),
    );
  program
    .command('edit')
    .description("change a track's fields in the library; its file is not touched")
    .argument('<track-id>')
    .argument(
      '<field=value...>',
      'such as title="Blue Moon"; an empty value clears the field',
      parseAssignment,
    )
    .action(async (id: string, fields: Assignments, _: unknown, command: Command) =>
      (await actions()).edit(command, id, Object.fromEntries(fields)),
    );
}

type Assignments = [field: string, value: string][];

export function parseAssignment(text: string, earlier: Assignments = []): Assignments {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as field=value.');
  return [...earlier, [text.slice(0, at), text.slice(at + 1)]];
}

export function addKeywordCommands(program: Command): void {
  const keyword = program.command('keyword').description('label tracks for the whole household');
  keyword
    .command('list')
    .description('list the keywords in use; "find keyword:WORD" gives their tracks')
    .action(async (_: unknown, command: Command) => (await import('./actions')).list(command));
  keyword
    .command('add <track-id> <keyword...>')
    .description('add keywords to a track')
    .action(async (id: string, add: string[], _: unknown, command: Command) =>
      (await import('./actions')).change(command, id, { add }),
    );
  keyword
    .command('remove <track-id> <keyword...>')
    .description('take keywords off a track')
    .action(async (id: string, remove: string[], _: unknown, command: Command) =>
      (await import('./actions')).change(command, id, { remove }),
    );
}
