import type { Command } from 'commander';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addKeywordCommands(program: Command): void {
  const keyword = program.command('keyword').description('label tracks for the whole household');
  keyword
    .command('list')
    .description('list the keywords in use; "find keyword:WORD" gives their tracks')
    .action(async (_: unknown, command: Command) => (await actions()).list(command));
  keyword
    .command('add <track-id> <keyword...>')
    .description('add keywords to a track')
    .action(async (id: string, add: string[], _: unknown, command: Command) =>
      (await actions()).change(command, id, { add }),
    );
  keyword
    .command('remove <track-id> <keyword...>')
    .description('take keywords off a track')
    .action(async (id: string, remove: string[], _: unknown, command: Command) =>
      (await actions()).change(command, id, { remove }),
    );
}
