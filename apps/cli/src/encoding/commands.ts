import { Option, type Command } from 'commander';
import { collect, parseCount } from '../terminal/arguments';
import type { EncodeFlags } from './encode';
import type { PresetFlags } from './preset-actions';
import type { ProfileFlags } from './profile-actions';
import type { TargetFlags } from './target-actions';

const profiles = (): Promise<typeof import('./profile-actions')> => import('./profile-actions');
const targets = (): Promise<typeof import('./target-actions')> => import('./target-actions');
const presets = (): Promise<typeof import('./preset-actions')> => import('./preset-actions');
const probes = (): Promise<typeof import('./probe-actions')> => import('./probe-actions');

const SET = [
  '--set <path=value>',
  'change a setting, as in audio::bitrate=192; may be repeated',
  collect,
] as const;
const CATEGORY = ['--category <name>', 'such as device, storage-editing or online-service'] as const;
const FORCE = ['--force', 'replace what you have saved under that name'] as const;

export function addEncodingCommands(program: Command): void {
  addProfileCommands(program.command('profile').description('the formats and settings to encode with'));
  addTargetCommands(program.command('target').description('sets of profiles for a device or a purpose'));
  addPresetCommands(program.command('preset').description("an encoder's saved settings"));
  program
    .command('probe <file>')
    .description("show a media file's container, codecs and headers")
    .action(async (file: string, _: unknown, command: Command) => (await probes()).probe(command, file));
  program
    .command('codec <format>')
    .description('explain a media type such as audio/x-flac, or a MIME codec such as mp4a.40.2')
    .action(async (format: string, _: unknown, command: Command) => (await probes()).codec(command, format));
}

function addProfileCommands(profile: Command): void {
  profile
    .command('list')
    .description('list the built-in profiles and those of every target')
    .action(async (_: unknown, command: Command) => (await profiles()).list(command));
  profile
    .command('show <profile>')
    .description('show what the encoder makes of a profile')
    .option(...SET)
    .action(async (spec: string, flags: ProfileFlags, command: Command) =>
      (await profiles()).show(command, spec, flags),
    );
  profile
    .command('parse <profile>')
    .description('read a profile string, target/profile or file.gep:profile, and print it back')
    .option(...SET)
    .action(async (spec: string, flags: ProfileFlags, command: Command) =>
      (await profiles()).parse(command, spec, flags),
    );
  profile
    .command('settings <profile> [path]')
    .description('list the paths that --set takes, or show the value of one')
    .option(...SET)
    .action(async (spec: string, path: string | undefined, flags: ProfileFlags, command: Command) =>
      (await profiles()).settings(command, spec, path, flags),
    );
  profile
    .command('from <file>')
    .description('print the profile that makes files like this one')
    .action(async (file: string, _: unknown, command: Command) => (await profiles()).from(command, file));
  profile
    .command('equal <profile> <other>')
    .description('say whether two profiles ask for the same')
    .action(async (left: string, right: string, _: unknown, command: Command) =>
      (await profiles()).equal(command, left, right),
    );
  profile
    .command('save <name> <profile>')
    .description('keep a profile under a name, or as target/name')
    .option(...SET)
    .option('--description <text>', 'what it is for')
    .action(async (name: string, spec: string, flags: ProfileFlags, command: Command) =>
      (await profiles()).save(command, name, spec, flags),
    );
  profile
    .command('delete <target/name>')
    .description('take a profile out of a target that you saved')
    .action(async (name: string, _: unknown, command: Command) => (await profiles()).remove(command, name));
}

function addTargetCommands(target: Command): void {
  target
    .command('list')
    .description('list the targets')
    .option(...CATEGORY)
    .action(async (flags: TargetFlags, command: Command) => (await targets()).list(command, flags));
  for (const [name, description] of [
    ['show', 'show a target and its profiles'],
    ['validate', 'list what is wrong in a target; exit 1 if anything is'],
    ['export', 'print a target as a .gep file'],
  ] as const) {
    target
      .command(`${name} <file|name>`)
      .description(description)
      .option(...CATEGORY)
      .action(async (given: string, flags: TargetFlags, command: Command) =>
        (await targets())[name === 'export' ? 'printFile' : name](command, given, flags),
      );
  }
  target
    .command('save <file|name>')
    .description('install a .gep file, or make a target from --profile options')
    .option(
      '--profile <name=profile>',
      'a profile of the new target, the preferred first; may be repeated',
      collect,
    )
    .option(...CATEGORY)
    .option('--description <text>', 'what the new target is for')
    .option(...FORCE)
    .action(async (given: string, flags: TargetFlags, command: Command) =>
      (await targets()).save(command, given, flags),
    );
  target
    .command('delete <name>')
    .description('delete a target that you saved')
    .option(...CATEGORY)
    .action(async (name: string, flags: TargetFlags, command: Command) =>
      (await targets()).remove(command, name, flags),
    );
}

function addPresetCommands(preset: Command): void {
  preset
    .command('list [element]')
    .description('list the presets of an element such as lamemp3enc or mp3, or of all')
    .action(async (element: string | undefined, _: unknown, command: Command) =>
      (await presets()).list(command, element),
    );
  preset
    .command('show <element> <name>')
    .description('show the settings of a preset')
    .action(async (element: string, name: string, _: unknown, command: Command) =>
      (await presets()).show(command, element, name),
    );
  preset
    .command('save <element> <name> [setting=value...]')
    .description('make or change a preset; an empty value takes a setting out')
    .option('--meta <item=text>', 'such as comment=…; may be repeated', collect)
    .option('--replace', 'start from no settings')
    .action(async (element: string, name: string, settings: string[], flags: PresetFlags, command: Command) =>
      (await presets()).save(command, element, name, settings, flags),
    );
  preset
    .command('rename <element> <name> <new-name>')
    .description('rename a preset that you saved')
    .option(...FORCE)
    .action(async (element: string, name: string, newName: string, flags: PresetFlags, command: Command) =>
      (await presets()).rename(command, element, name, newName, flags),
    );
  preset
    .command('delete <element> <name>')
    .description('delete a preset that you saved')
    .action(async (element: string, name: string, _: unknown, command: Command) =>
      (await presets()).remove(command, element, name),
    );
  preset
    .command('import <file>')
    .description('save the presets of a .prs file')
    .option(...FORCE)
    .action(async (file: string, flags: PresetFlags, command: Command) =>
      (await presets()).importFile(command, file, flags),
    );
  preset
    .command('export <element>')
    .description("print an element's presets as a .prs file")
    .action(async (element: string, _: unknown, command: Command) =>
      (await presets()).printFile(command, element),
    );
}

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
