import type { Command } from 'commander';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addSettingCommands(program: Command): void {
  const config = program.command('config').description('show and change settings');
  config
    .command('get [key]')
    .description('show one setting, or all')
    .action(async (key: string | undefined, _: unknown, command: Command) =>
      (await actions()).get(command, key),
    );
  config
    .command('set <key> <value>')
    .description('change a setting; a running server follows it')
    .action(async (key: string, value: string, _: unknown, command: Command) =>
      (await actions()).set(command, key, value),
    );
}
