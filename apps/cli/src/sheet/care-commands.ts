import { InvalidArgumentError, type Command } from 'commander';

const actions = (): Promise<typeof import('./care-actions')> => import('./care-actions');

export function addCareCommands(sheet: Command): void {
  sheet
    .command('share [email...]')
    .description('let Google accounts edit the spreadsheet, or list who has it')
    .action(async (emails: string[], _: unknown, command: Command) =>
      (await actions()).share(command, emails),
    );
  sheet
    .command('unshare <email...>')
    .description('take the spreadsheet away from Google accounts')
    .action(async (emails: string[], _: unknown, command: Command) =>
      (await actions()).unshare(command, emails),
    );
  sheet
    .command('ignore-columns')
    .description('stop reporting the columns that the last sync found renamed, repeated or gone')
    .action(async (_: unknown, command: Command) => (await actions()).ignore(command));
  sheet
    .command('selftest [id-or-url]')
    .description('try what a sync assumes of Google, in a new spreadsheet or a spare one')
    .option(
      '--wait <seconds>',
      'how long to wait for Drive to tell of a change; 600 by default',
      parseSeconds,
    )
    .action(async (address: string | undefined, { wait }: { wait?: number }, command: Command) =>
      (await actions()).selfTest(command, { address, waitSeconds: wait }),
    );
}

function parseSeconds(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number of seconds.');
}
