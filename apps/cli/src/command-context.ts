import type { Caller } from '@ledgerline/domain';
import { commandCaller, openLibrary, readConfig, type Library } from '@ledgerline/library';
import type { Command } from 'commander';
import { print, printLines } from './terminal/output';

export interface CommandContext {
  library: Library;
  /** The first admin, or whom `--user` names. */
  caller: Caller;
  json: boolean;
  /** Prints the command's one result: as JSON with `--json`, else as the lines that `describe` gives. */
  answer: <T>(result: T, describe: (result: T) => readonly string[]) => Promise<void>;
}

/** Opens the library for one command, and closes it afterwards. */
export async function withLibrary(
  command: Command,
  work: (context: CommandContext) => Promise<void>,
): Promise<void> {
  const { json = false, user } = command.optsWithGlobals<{ json?: boolean; user?: string }>();
  const library = await openLibrary(readConfig(process.env));
  try {
    await work({
      library,
      caller: await commandCaller(library, user),
      json,
      answer: (result, describe) =>
        json ? print(`${JSON.stringify(result, null, 2)}\n`) : printLines(describe(result)),
    });
  } finally {
    await library.close();
  }
}

/** A command's action that does all its work with the library open. */
export function action<Args extends unknown[]>(
  work: (context: CommandContext, ...args: Args) => Promise<void>,
): (command: Command, ...args: Args) => Promise<void> {
  return (command, ...args) => withLibrary(command, (context) => work(context, ...args));
}
