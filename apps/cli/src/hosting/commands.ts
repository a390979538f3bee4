import { Argument, InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_PORT } from '../terminal/arguments';
import type { WorkerName } from './host';
import type { ServeFlags } from './serve';

const WORKER_NAMES: readonly WorkerName[] = ['scanner', 'sheet-sync', 'transcoder'];

export function addHostingCommands(program: Command): void {
  program
    .command('serve [folders...]')
    .description('run the API and the workers until stopped; adds and scans the folders')
    .option('--host <address>', 'listen on this address; 0.0.0.0 opens it to the network', '127.0.0.1')
    .addOption(
      new Option('--port <number>', 'listen on this port; 0 picks a free one')
        .default(DEFAULT_PORT)
        .argParser(parsePort),
    )
    .option('--no-workers', 'run only the API')
    .option('--demo', 'generate a small library to try')
    .action(async (folders: string[], flags: ServeFlags) =>
      (await import('./serve')).serve(folders, flags, program.opts<{ user?: string }>().user),
    );
  program
    .command('worker')
    .description('run one worker until stopped; needs REDIS_URL')
    .addArgument(new Argument('<name>').choices(WORKER_NAMES))
    .option('--check', 'only tell whether one runs on this machine, as a health check')
    .action(async (name: WorkerName, { check }: { check?: boolean }, command: Command) =>
      check
        ? (await import('./doctor')).checkWorker(command, name)
        : (await import('./host')).runWorker(name),
    );
  program
    .command('doctor')
    .description('check Node, ffmpeg, the disk, the database, Redis and Google, and say how to mend each')
    .action(async () => (await import('./doctor')).doctor(program.opts<{ json?: boolean }>().json));
}

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

export function addSettingCommands(program: Command): void {
  const config = program.command('config').description('show and change settings');
  config
    .command('get [key]')
    .description('show one setting, or all')
    .action(async (key: string | undefined, _: unknown, command: Command) =>
      (await import('./settings')).get(command, key),
    );
  config
    .command('set <key> <value>')
    .description('change a setting; a running server follows it')
    .action(async (key: string, value: string, _: unknown, command: Command) =>
      (await import('./settings')).set(command, key, value),
    );
  config
    .command('unset <key>')
    .description('give a setting its default again')
    .action(async (key: string, _: unknown, command: Command) =>
      (await import('./settings')).unset(command, key),
    );
}
