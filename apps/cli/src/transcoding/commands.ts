import { Option } from 'commander';
import type { Command } from 'commander';
import { collect, parseCount } from '../terminal/arguments';
import type { EncodeFlags } from './encode';

export function addTranscodingCommands(program: Command): void {
  program
    .command('encode')
    .description('write one file or track in another format, with its tags and cover')
    .argument('<file|track-id>')
    .requiredOption(
      '--profile <profile>',
      'mp3, opus, vorbis, aac, flac, alac, wav, a profile string, a target or target/profile',
    )
    .requiredOption('--out <file>', 'the file to write')
    .option('--set <path=value>', 'change a setting, as in audio::bitrate=192; may be repeated', collect)
    .addOption(
      new Option('--overwrite [policy]', 'what to do if the file exists')
        .choices(['refuse', 'skip', 'replace'])
        .preset('replace')
        .default('refuse'),
    )
    .option('--timeout <seconds>', 'give up after this long', parseCount)
    .action(async (source: string, flags: EncodeFlags, command: Command) =>
      (await import('./encode')).encode(command, source, flags),
    );
}
