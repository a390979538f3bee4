import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addPodcastCommands(program: Command): void {
  const podcast = program
    .command('podcast')
    .description("the household's podcasts, each named by its id, address or title");
  podcast
    .command('subscribe <url>')
    .alias('add')
    .description('fetch an RSS or Atom feed, and add its episodes')
    .action(async (url: string, _: unknown, command: Command) => (await actions()).subscribe(command, url));
  podcast
    .command('list')
    .description('show each podcast, and how its last refresh went')
    .action(async (_: unknown, command: Command) => (await actions()).list(command));
  podcast
    .command('episodes [podcast]')
    .description('show the episodes of one podcast or of all, newest first, and where you stopped')
    .option('--limit <count>', 'show only this many', parseLimit)
    .action(async (feed: string | undefined, { limit }: { limit?: number }, command: Command) =>
      (await actions()).episodes(command, feed, limit),
    );
  podcast
    .command('refresh [podcast]')
    .description('look for new episodes of one podcast or of all')
    .action(async (feed: string | undefined, _: unknown, command: Command) =>
      (await actions()).refresh(command, feed),
    );
  podcast
    .command('unsubscribe <podcast>')
    .alias('remove')
    .description("forget a podcast, its episodes and everyone's place in them")
    .action(async (feed: string, _: unknown, command: Command) =>
      (await actions()).unsubscribe(command, feed),
    );
  podcast
    .command('export')
    .description('print the subscriptions as OPML, which "ledgerline import FILE" reads')
    .action(async (_: unknown, command: Command) => (await actions()).exportSubscriptions(command));
}

function parseLimit(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number above 0.');
}
