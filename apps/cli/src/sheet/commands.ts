import { Option, type Command } from 'commander';
import { addCareCommands } from './care-commands';

const actions = (): Promise<typeof import('./actions')> => import('./actions');
const heldActions = (): Promise<typeof import('./held')> => import('./held');

const MODES = [
  ['sync', 'merge the library and the Sheet, both ways'],
  ['push', "write the library's changes to the Sheet, and remove nothing"],
  ['pull', "take the Sheet's folders and values into the library, and write nothing"],
] as const;

interface SyncFlags {
  dryRun?: boolean;
  force?: boolean;
}

export function addSheetCommands(program: Command): void {
  const sheet = program.command('sheet').description('keep a Google Sheet in step with the library');
  sheet
    .command('create')
    .description('make a new spreadsheet, and link it')
    .action(async (_: unknown, command: Command) => (await actions()).create(command));
  sheet
    .command('link [id-or-url]')
    .description('link a spreadsheet, or find the one there is; an empty library is restored from it')
    .action(async (address: string | undefined, _: unknown, command: Command) =>
      (await actions()).link(command, address),
    );
  sheet
    .command('unlink')
    .description('stop syncing; the spreadsheet and the library stay as they are')
    .action(async (_: unknown, command: Command) => (await actions()).unlink(command));
  sheet
    .command('status')
    .description('show the linked spreadsheet and how its last sync went')
    .action(async (_: unknown, command: Command) => (await actions()).status(command));
  sheet
    .command('columns')
    .description('list every possible column, and the tabs that have it')
    .action(async (_: unknown, command: Command) => (await actions()).columns(command))
    .command('add <column...>')
    .description('add columns to the track tabs, and fill them')
    .option('--tab <title>', 'only to this tab')
    .action(async (columns: string[], { tab }: { tab?: string }, command: Command) =>
      (await actions()).addToTabs(command, { columns, tab }),
    );
  for (const [mode, description] of MODES) {
    sheet
      .command(mode)
      .description(description)
      .option('--dry-run', 'only report what would change')
      .addOption(new Option('--force', 'also remove the rows that were held back').hideHelp(mode !== 'sync'))
      .action(async (flags: SyncFlags, command: Command) =>
        (await actions()).sync(command, { mode, ...flags }),
      );
  }
  addHeldCommands(sheet);
  addRecoveryCommands(sheet);
  addCareCommands(sheet);
}

function addHeldCommands(sheet: Command): void {
  const held = sheet
    .command('held')
    .description('list the changes in the Sheet that look like slips, and wait')
    .action(async (_: unknown, command: Command) => (await heldActions()).held(command));
  addSelecting(held, 'accept', 'take held changes into the library', async (command, selection) =>
    (await heldActions()).resolve(command, selection, 'accept'),
  );
  addSelecting(held, 'reject', 'put the held cells back as they were', async (command, selection) =>
    (await heldActions()).resolve(command, selection, 'reject'),
  );
  const invalid = sheet
    .command('invalid')
    .description('list the cells that hold no valid value')
    .action(async (_: unknown, command: Command) => (await heldActions()).invalid(command));
  addSelecting(
    invalid,
    'reset',
    "put the library's value back into invalid cells",
    async (command, selection) => (await heldActions()).reset(command, selection),
  );
}

function addRecoveryCommands(sheet: Command): void {
  const conflicts = sheet
    .command('conflicts')
    .description('list the cell values that lost to a change in the library')
    .action(async (_: unknown, command: Command) => (await actions()).conflicts(command));
  addSelecting(
    conflicts,
    'take',
    "give the tracks the Sheet's values after all",
    async (command, selection) => (await actions()).resolve(command, selection, 'sheet'),
  );
  addSelecting(
    conflicts,
    'dismiss',
    "keep the library's values, and close the conflicts",
    async (command, selection) => (await actions()).resolve(command, selection, 'library'),
  );
  sheet
    .command('removed')
    .description('list the rows that syncs removed')
    .action(async (_: unknown, command: Command) => (await actions()).removed(command));
  addSelecting(sheet, 'restore', 'put removed rows back', async (command, selection) =>
    (await actions()).restore(command, selection),
  );
}

/** A command that takes either some ids or `--all`. */
function addSelecting(
  parent: Command,
  name: string,
  description: string,
  act: (command: Command, selection: string[] | 'all') => Promise<void>,
): void {
  parent
    .command(`${name} [id...]`)
    .description(description)
    .option('--all', 'every one that is listed')
    .action((ids: string[], { all = false }: { all?: boolean }, command: Command) => {
      if (all === ids.length > 0) command.error('error: give either some ids or --all');
      return act(command, all ? 'all' : ids);
    });
}
