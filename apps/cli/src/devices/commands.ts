import { Option, type Command } from 'commander';
import { collect } from '../terminal/arguments';
import type { DeviceFlags } from './actions';
import type { SyncFlags } from './sync';

const actions = (): Promise<typeof import('./actions')> => import('./actions');
const syncing = (): Promise<typeof import('./sync')> => import('./sync');

function withSettingFlags(command: Command): Command {
  const filesystem = new Option(
    '--filesystem <kind>',
    'whose rules the names follow; detected by default',
  ).choices(['auto', 'fat', 'exfat', 'native']);
  return command
    .option(
      '--profile <profile>',
      "a built-in name, a profile string, a target or target/profile; else the device's own formats, or mp3",
    )
    .addOption(filesystem)
    .option('--query <query>', 'hold the songs that match')
    .option('--playlist <name>', 'hold this playlist; may be repeated', collect)
    .addOption(new Option('--all', 'hold every song, beside any --playlist').conflicts('query'))
    .option('--pattern <pattern>', 'how files are named, such as "%aa/%at/%tN - %tt"')
    .option('--auto', 'let a running server sync it after each change to the library');
}

export function addDeviceCommands(program: Command): void {
  const device = program.command('device').description('sticks, players and folders that mirror the library');
  withSettingFlags(device.command('add <name> <path>'))
    .description('make a folder a device; with no selection it holds every song')
    .action(async (name: string, path: string, flags: DeviceFlags, command: Command) =>
      (await actions()).add(command, name, path, flags),
    );
  withSettingFlags(device.command('change <name>').alias('set'))
    .description('change a device; --query, --playlist and --all replace its whole selection')
    .option('--no-auto', 'sync it only when asked')
    .option('--name <name>', 'rename it')
    .option('--follow <user>', 'whose ratings and playlists it follows: yours, or still those that it does')
    .option('--path <path>', 'say where it is now, or that it was wiped and is to be filled again')
    .action(async (name: string, flags: DeviceFlags, command: Command) => {
      if (Object.keys(flags).length === 0) command.error('error: give a setting to change');
      await (await actions()).change(command, name, flags);
    });
  device
    .command('list')
    .description('show each device and its state')
    .action(async (_: unknown, command: Command) => (await actions()).list(command));
  device
    .command('describe <path>')
    .description("show what an .mpi or .is_audio_player file says, given it or the device's folder")
    .action(async (path: string, _: unknown, command: Command) => (await actions()).describe(command, path));
  device
    .command('sync <name>')
    .alias('resume')
    .description('bring a device up to date, or go on with a sync that was stopped')
    .addOption(
      new Option('--dry-run', 'show the plan and its size, and write nothing').conflicts([
        'background',
        'defer',
      ]),
    )
    .option('--background', 'leave it to the transcoder workers, which also wait for the device')
    .addOption(
      new Option('--defer', 'show the plan, and hold the sync back until "device resume"').conflicts(
        'background',
      ),
    )
    .action(async (name: string, flags: SyncFlags, command: Command) =>
      (await syncing()).sync(command, name, flags),
    );
  const byName = {
    show: 'show a device, and how its latest sync went',
    defer: 'stop its sync, and hold later ones back until "device resume"',
    cancel: 'stop its sync; what was written stays',
    remove: 'forget a device; its files stay',
  };
  for (const action of ['show', 'defer', 'cancel', 'remove'] as const) {
    device
      .command(`${action} <name>`)
      .description(byName[action])
      .action(async (name: string, _: unknown, command: Command) => (await actions())[action](command, name));
  }
}
