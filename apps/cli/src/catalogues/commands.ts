import type { Command } from 'commander';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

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
      (await actions()).add(command, address, flags),
    );
  catalogue
    .command('list')
    .description('show each catalogue and its size')
    .action(async (_: unknown, command: Command) => (await actions()).list(command));
  catalogue
    .command('remove <id>')
    .description('forget a catalogue and all its tracks')
    .action(async (id: string, _: unknown, command: Command) => (await actions()).remove(command, id));
}
