import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { parseCount } from '../terminal/arguments';
import type { CoverFlags, ExtrasFlags } from './extras';
import type { FilterFlags, FindFlags } from './find';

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
    .option('-s, --sort <fields>', 'sort by these fields, such as artist,-year, or by relevance')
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
      (await import('./actions')).edit(command, id, Object.fromEntries(fields)),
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

const LISTINGS = {
  albums: 'list the albums, or those with a matching track',
  artists: 'list the artists, or those credited on matching tracks',
  composers: 'list the composers of the matching tracks',
  folders: 'list the sources, or the folders directly under --folder',
  totals: 'print the number, length and size of the matching tracks',
} as const;

export function addBrowseCommands(program: Command): void {
  withFilterOptions(program.command('facet'))
    .description('count the matching tracks by genre, artist or album')
    .addArgument(new Argument('<field>').choices(['genre', 'artist', 'album']))
    .argument('[query...]')
    .action(
      async (field: 'genre' | 'artist' | 'album', query: string[], flags: FilterFlags, command: Command) =>
        (await import('./browse')).facet(command, field, query, flags),
    );
  for (const name of Object.keys(LISTINGS) as (keyof typeof LISTINGS)[]) {
    withFilterOptions(program.command(`${name} [query...]`))
      .description(LISTINGS[name])
      .action(async (query: string[], flags: FilterFlags, command: Command) =>
        (await import('./browse'))[name](command, query, flags),
      );
  }
}

export function addExtrasCommands(program: Command): void {
  const encoding = new Option(
    '--encoding <name>',
    'of an .lrc file that is neither Unicode nor Windows-1252',
  );
  program
    .command('cover <id>')
    .description("save a track's, an album's or an artist's picture as a JPEG, or say where it is from")
    .option('-o, --out <file>', 'the file to write')
    .option('-s, --size <pixels>', 'the longer side: 64, 128, 256, 512 (the default) or 1024', parsePixels)
    .action(async (id: string, flags: CoverFlags, command: Command) =>
      (await import('./extras')).cover(command, id, flags),
    );
  program
    .command('lyrics <track-id>')
    .description("print a track's lyrics, from an .lrc file or from its tags")
    .addOption(encoding)
    .action(async (id: string, flags: ExtrasFlags, command: Command) =>
      (await import('./extras')).lyrics(command, id, flags),
    );
  program
    .command('chapters <track-id>')
    .description("list a track's chapters")
    .action(async (id: string, _: unknown, command: Command) =>
      (await import('./extras')).chapters(command, id),
    );
  program
    .command('extras <track-id>')
    .description("show what a track's files hold beyond its fields")
    .addArgument(
      new Argument('[kind...]', 'all unless given').choices(['lyrics', 'art', 'musicbrainz', 'chapters']),
    )
    .addOption(encoding)
    .action(async (id: string, kinds: string[], flags: ExtrasFlags, command: Command) =>
      (await import('./extras')).extras(command, id, kinds, flags),
    );
}

function parsePixels(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number of pixels.');
  return Number(text);
}
