import type { Command } from 'commander';
import type { StationFlags } from './actions';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addRadioCommands(program: Command): void {
  const radio = program.command('radio').description("the household's radio stations");
  radio
    .command('add <url>')
    .description('add a station by the address of its stream')
    .option('--title <title>', "its name; by default the address's host")
    .option('--genre <genre>', 'what it plays')
    .option('--home-page <url>', 'its web site')
    .action(async (url: string, flags: StationFlags, command: Command) =>
      (await actions()).add(command, url, flags),
    );
  radio
    .command('list')
    .description('show each station')
    .action(async (_: unknown, command: Command) => (await actions()).list(command));
  radio
    .command('remove <station>')
    .description('remove a station, given by its id, address or title')
    .action(async (station: string, _: unknown, command: Command) =>
      (await actions()).remove(command, station),
    );
}
