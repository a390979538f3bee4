import { Argument } from 'commander';
import type { Command } from 'commander';
import { withFilterOptions } from '../tracks/commands';
import type { FilterFlags } from '../tracks/find';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

const LISTINGS = {
  albums: 'list the albums, or those with a matching track',
  artists: 'list the artists, or those credited on matching tracks',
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
        (await actions()).facet(command, field, query, flags),
    );
  for (const name of Object.keys(LISTINGS) as (keyof typeof LISTINGS)[]) {
    withFilterOptions(program.command(`${name} [query...]`))
      .description(LISTINGS[name])
      .action(async (query: string[], flags: FilterFlags, command: Command) =>
        (await actions())[name](command, query, flags),
      );
  }
}
