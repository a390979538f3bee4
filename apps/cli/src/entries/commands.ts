import type { Command } from 'commander';
import { addCatalogueCommands } from '../catalogues/commands';
import { addPodcastCommands } from '../podcasts/commands';
import { addRadioCommands } from '../radio/commands';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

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
    .action(async (_: unknown, command: Command) => (await actions()).types(command));
  entry
    .command('list <type>')
    .description('show the entries of one type')
    .action(async (type: string, _: unknown, command: Command) => (await actions()).list(command, type));
  entry
    .command('show <track-id>')
    .description("show an entry's description, image and other details")
    .action(async (id: string, _: unknown, command: Command) => (await actions()).show(command, id));
}
