import { Argument, InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import type { CoverFlags, ExtrasFlags } from './actions';

const actions = (): Promise<typeof import('./actions')> => import('./actions');

export function addExtrasCommands(program: Command): void {
  const encoding = new Option(
    '--encoding <name>',
    'of an .lrc file that is neither Unicode nor Windows-1252',
  );
  program
    .command('cover <id>')
    .description("save a track's or an album's cover as a JPEG, or say where it is from")
    .option('-o, --out <file>', 'the file to write')
    .option('-s, --size <pixels>', 'the longer side: 64, 128, 256, 512 (the default) or 1024', parsePixels)
    .action(async (id: string, flags: CoverFlags, command: Command) =>
      (await actions()).cover(command, id, flags),
    );
  program
    .command('lyrics <track-id>')
    .description("print a track's lyrics, from an .lrc file or from its tags")
    .addOption(encoding)
    .action(async (id: string, flags: ExtrasFlags, command: Command) =>
      (await actions()).lyrics(command, id, flags),
    );
  program
    .command('extras <track-id>')
    .description("show what a track's files hold beyond its fields")
    .addArgument(new Argument('[kind...]', 'all unless given').choices(['lyrics', 'art', 'musicbrainz']))
    .addOption(encoding)
    .action(async (id: string, kinds: string[], flags: ExtrasFlags, command: Command) =>
      (await actions()).extras(command, id, kinds, flags),
    );
}

function parsePixels(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number of pixels.');
  return Number(text);
}
