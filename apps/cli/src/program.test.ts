import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_FOLDER } from '@ledgerline/testing';
import { createProgram } from './program';

const program = createProgram('0');

/** Every `"ledgerline …"` in the product's sources, with `X` for each value that is filled in. */
function suggestedCommands() {
  return ['apps', 'libs'].flatMap((folder) =>
    readdirSync(join(PROJECT_FOLDER, folder), { recursive: true })
      .filter((path) => /(?<!\.test|\.fixture)\.tsx?$/.test(path) && !/^testing|generated/.test(path))
      .flatMap((path) => [
        ...readFileSync(join(PROJECT_FOLDER, folder, path), 'utf8').matchAll(/"ledgerline ([a-z][^"\n]*)"/g),
      ])
      .map(([, line]) => line.replace(/\$\{.*?\}/g, 'X')),
  );
}

function isComplete(line) {
  const words = line.split(' ');
  let command = program;
  while (command.commands.length > 0 && words.length > 0) {
    const word = words.shift();
    command = command.commands.find((one) => [one.name(), ...one.aliases()].includes(word));
    if (!command) return false;
  }
  const flags = words.filter((word) => word.startsWith('--'));
  const firstFlag = flags.length > 0 ? words.indexOf(flags[0]) : words.length;
  return (
    firstFlag >= command.registeredArguments.filter(({ required }) => required).length &&
    flags.every((flag) => command.options.some(({ long }) => long === flag))
  );
}

test('each command that a message suggests exists, and is given the arguments that it needs', () => {
  const lines = suggestedCommands();
  expect(lines).toContain('device list');
  expect(lines.filter((line) => !isComplete(line))).toEqual([]);
});

test('the help lists every command under a heading that says what it is for', () => {
  const help = program.helpInformation();
  expect(help).toMatch(/^ {2}help \[command\]/m);
  expect(help).not.toMatch(/^Commands:/m);
});
