import type { Command } from 'commander';
import { collect } from '../terminal/arguments';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addHistoryCommands(program: Command): void {
  program
    .command('history <track-id>')
    .description('show everything that happened to a track, oldest first')
    .action(async (id: string, _: unknown, command: Command) => (await actions()).history(command, id));
  program
    .command('undo <batch>')
    .description('give back the values, ratings or playlists that a batch changed')
    .option('--force', 'also overwrite values that were changed again since')
    .option('--track <id>', 'only on this track; may be repeated', collect)
    .action(async (batch: string, options: { force?: boolean; track?: string[] }, command: Command) =>
      (await actions()).undo(command, batch, options.force ?? false, options.track),
    );
  program
    .command('rebuild')
    .description('recreate the read models from the event log')
    .action(async (_: unknown, command: Command) => (await actions()).rebuild(command));
  program
    .command('verify')
    .description('check the read models against the event log')
    .action(async (_: unknown, command: Command) => (await actions()).verify(command));
}
