import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Command } from 'commander';
import { objectOf, type ApiDocument, type Schema } from './losses.fixture';

/** What a release offered to scripts and apps. */
export interface Release {
  openApi: ApiDocument;
  commands: Record<string, Schema>;
  subsonic: string[];
}

const FOLDER = fileURLToPath(new URL('releases', import.meta.url));

export function releaseNames(): string[] {
  return readdirSync(FOLDER);
}

export function readRelease(name: string): Release {
  const read = (file: string): Buffer => readFileSync(join(FOLDER, name, file));
  return {
    openApi: JSON.parse(gunzipSync(read('openapi.json.gz')).toString()) as ApiDocument,
    commands: JSON.parse(read('commands.json').toString()) as Record<string, Schema>,
    subsonic: read('subsonic.txt').toString().trim().split('\n'),
  };
}

/** Fails if the release is kept already. */
export function keepRelease(name: string, { openApi, commands, subsonic }: Release): void {
  const folder = join(FOLDER, name);
  const lines = Object.entries(commands).map((pair) => pair.map((part) => JSON.stringify(part)).join(':'));
  mkdirSync(folder);
  writeFileSync(join(folder, 'openapi.json.gz'), gzipSync(JSON.stringify(openApi)));
  writeFileSync(join(folder, 'commands.json'), `{\n${lines.join(',\n')}\n}\n`);
  writeFileSync(join(folder, 'subsonic.txt'), `${subsonic.toSorted().join('\n')}\n`);
}

/** Every command, under its name and each alias, with its arguments and flags as the fields of a schema. */
export function commandsOf(command: Command, line = command.name()): Record<string, Schema> {
  const positional = command.registeredArguments.flatMap((argument, place) => {
    const { required, variadic, argChoices } = argument;
    const schema = { title: argument.name(), type: 'string', enum: argChoices };
    const name = `argument ${place + 1}`;
    return [{ name, required, schema }, ...(variadic ? [{ name: `${name} repeated` }] : [])];
  });
  const flags = command.options.flatMap((option) => {
    const { long, short, required, optional, variadic, mandatory, argChoices } = option;
    const value = { type: 'string', enum: argChoices };
    const alone = { type: 'boolean' };
    const schema = required ? value : optional ? { anyOf: [value, alone] } : alone;
    return [long ?? [], short ?? []]
      .flat()
      .flatMap((name) => [
        { name, required: mandatory, schema },
        ...(variadic ? [{ name: `${name} repeated` }] : []),
      ]);
  });
  const below = command.commands.flatMap((child) =>
    [child.name(), ...child.aliases()].flatMap((word) =>
      Object.entries(commandsOf(child, `${line} ${word}`)),
    ),
  );
  return { [line]: objectOf([...positional, ...flags]), ...Object.fromEntries(below) };
}
