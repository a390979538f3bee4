import { InvalidArgumentError, type Command } from 'commander';
import { parseCount } from '../terminal/arguments';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

const DEFAULT_PLAYS_SHOWN = 50;
const DEFAULT_MIX_LENGTH = 50;

export function addListeningCommands(program: Command): void {
  addScrobbleCommands(program);
  program
    .command('rate')
    .description('give a track your rating')
    .argument('<track-id>')
    .argument('<rating>', 'up to 5, such as 4 or 3.5; 0 clears it', parseRating)
    .action(async (id: string, rating: number, _: unknown, command: Command) =>
      (await actions()).rate(command, id, rating),
    );
  program
    .command('star <track-id...>')
    .description('mark tracks as your favourites')
    .action(async (ids: string[], _: unknown, command: Command) =>
      (await actions()).star(command, ids, true),
    );
  program
    .command('unstar <track-id...>')
    .description('take your star off tracks')
    .action(async (ids: string[], _: unknown, command: Command) =>
      (await actions()).star(command, ids, false),
    );
  program
    .command('played <track-id...>')
    .description('record that you played tracks')
    .option('--at <time>', 'when, such as 2024-05-01T20:15:00Z; now unless given')
    .action(async (ids: string[], { at }: { at?: string }, command: Command) =>
      (await actions()).played(command, ids, at),
    );
  program
    .command('plays [track-id]')
    .description('list what you played, newest first')
    .option('-n, --limit <count>', 'print at most this many', parseCount, DEFAULT_PLAYS_SHOWN)
    .action(async (id: string | undefined, { limit }: { limit: number }, command: Command) =>
      (await actions()).plays(command, id, limit),
    );
  program
    .command('mix')
    .description('list a song, or one by an artist, and then songs like it')
    .argument('<id>', 'of a track or an artist')
    .option('-n, --limit <count>', 'at most this many', parseCount, DEFAULT_MIX_LENGTH)
    .action(async (id: string, { limit }: { limit: number }, command: Command) =>
      (await actions()).mix(command, id, limit),
    );
  program
    .command('position')
    .description('show or save where you stopped in a track or an episode')
    .argument('<track-id>')
    .argument('[time]', 'such as 95, 1:35 or 1:02:03; 0 clears it', parseClockTime)
    .action(async (id: string, positionMs: number | undefined, _: unknown, command: Command) =>
      (await actions()).position(command, id, positionMs),
    );
}

function addScrobbleCommands(program: Command): void {
  const scrobbling = (): Promise<typeof import('./scrobbling')> => import('./scrobbling');
  const scrobble = program
    .command('scrobble')
    .description('send your plays to ListenBrainz, while a server runs');
  scrobble
    .command('status')
    .description('say where they go, and how many wait')
    .action(async (_: unknown, command: Command) => (await scrobbling()).status(command));
  scrobble
    .command('connect')
    .description('send the plays from here on')
    .requiredOption('--token-stdin', 'read your token from standard input')
    .option('--url <url>', 'another server of the same protocol')
    .action(async ({ url }: { url?: string }, command: Command) =>
      (await scrobbling()).connect(command, url),
    );
  scrobble
    .command('disconnect')
    .description('stop, and forget the token')
    .action(async (_: unknown, command: Command) => (await scrobbling()).disconnect(command));
}

function parseRating(text: string): number {
  if (!/^([0-4]([.,]\d+)?|5([.,]0+)?)$/.test(text))
    throw new InvalidArgumentError('Give a number from 0 to 5.');
  return Number(text.replace(',', '.'));
}

function parseClockTime(text: string): number {
  if (!/^\d+(:[0-5]\d){0,2}(\.\d+)?$/.test(text)) throw new InvalidArgumentError('Write it like 95 or 1:35.');
  return text.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0) * 1000;
}
