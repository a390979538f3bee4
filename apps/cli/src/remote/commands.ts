import { InvalidArgumentError, type Command } from 'commander';
import type { StationFlags } from './radio';

export function addEntryCommands(program: Command): void {
  addRadioCommands(program);
  addPodcastCommands(program);
  addCatalogueCommands(program);
  const entry = program
    .command('entry')
    .description('songs, stations, podcasts, catalogue tracks and import errors');
  entry
    .command('types')
    .description('show each type of entry, with its category and count')
    .action(async (_: unknown, command: Command) => (await import('./entries')).types(command));
  entry
    .command('list <type>')
    .description('show the entries of one type')
    .action(async (type: string, _: unknown, command: Command) =>
      (await import('./entries')).list(command, type),
    );
  entry
    .command('show <track-id>')
    .description("show an entry's description, image and other details")
    .action(async (id: string, _: unknown, command: Command) =>
      (await import('./entries')).show(command, id),
    );
}

export function addRadioCommands(program: Command): void {
  const radio = program.command('radio').description("the household's radio stations");
  radio
    .command('add <url>')
    .description('add a station by the address of its stream')
    .option('--title <title>', "its name; by default the address's host")
    .option('--genre <genre>', 'what it plays')
    .option('--home-page <url>', 'its web site')
    .action(async (url: string, flags: StationFlags, command: Command) =>
      (await import('./radio')).add(command, url, flags),
    );
  radio
    .command('list')
    .description('show each station')
    .action(async (_: unknown, command: Command) => (await import('./radio')).list(command));
  radio
    .command('remove <station>')
    .description('remove a station, given by its id, address or title')
    .action(async (station: string, _: unknown, command: Command) =>
      (await import('./radio')).remove(command, station),
    );
}

export function addPodcastCommands(program: Command): void {
  const podcast = program
    .command('podcast')
    .description("the household's podcasts, each named by its id, address or title");
  podcast
    .command('subscribe <url>')
    .alias('add')
    .description('fetch an RSS or Atom feed, and add its episodes')
    .action(async (url: string, _: unknown, command: Command) =>
      (await import('./podcasts')).subscribe(command, url),
    );
  podcast
    .command('list')
    .description('show each podcast, and how its last refresh went')
    .action(async (_: unknown, command: Command) => (await import('./podcasts')).list(command));
  podcast
    .command('episodes [podcast]')
    .description('show the episodes of one podcast or of all, newest first, and where you stopped')
    .option('--limit <count>', 'show only this many', parseLimit)
    .action(async (feed: string | undefined, { limit }: { limit?: number }, command: Command) =>
      (await import('./podcasts')).episodes(command, feed, limit),
    );
  podcast
    .command('refresh [podcast]')
    .description('look for new episodes of one podcast or of all')
    .action(async (feed: string | undefined, _: unknown, command: Command) =>
      (await import('./podcasts')).refresh(command, feed),
    );
  podcast
    .command('unsubscribe <podcast>')
    .alias('remove')
    .description("forget a podcast, its episodes and everyone's place in them")
    .action(async (feed: string, _: unknown, command: Command) =>
      (await import('./podcasts')).unsubscribe(command, feed),
    );
  podcast
    .command('export')
    .description('print the subscriptions as OPML, which "ledgerline import FILE" reads')
    .action(async (_: unknown, command: Command) =>
      (await import('./podcasts')).exportSubscriptions(command),
    );
}

function parseLimit(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number above 0.');
}

export function addCatalogueCommands(program: Command): void {
  const catalogue = program
    .command('catalogue')
    .description("Magnatune's catalogue, whose tracks play from the web");
  catalogue
    .command('add <file-or-url>')
    .alias('update')
    .description('add or update the catalogue, from its XML or a zip of it')
    .option('--encoding <name>', 'the encoding of a file that does not name its own')
    .action(async (address: string, flags: { encoding?: string }, command: Command) =>
      (await import('./catalogues')).add(command, address, flags),
    );
  catalogue
    .command('list')
    .description('show each catalogue and its size')
    .action(async (_: unknown, command: Command) => (await import('./catalogues')).list(command));
  catalogue
    .command('remove <id>')
    .description('forget a catalogue and all its tracks')
    .action(async (id: string, _: unknown, command: Command) =>
      (await import('./catalogues')).remove(command, id),
    );
}
