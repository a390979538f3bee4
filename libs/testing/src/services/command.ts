import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PROJECT_FOLDER } from './machine';
import type { CommandLine, SmallDisks } from './small-disks';
import { tempFolder } from './temp-folders';
import { TestProcess } from './test-process';

type Variables = Readonly<Record<string, string | undefined>>;

export interface CommandOptions {
  input?: string;
  cwd?: string;
  /** Lets the command see these in place of the folders that they cover. */
  disks?: SmallDisks;
}

export interface CommandResult {
  code: number | null;
  stdout: string;
  stderr: string;
  json<T = unknown>(): T;
}

export class LedgerlineProcess extends TestProcess {
  /** The server's address, once it listens. */
  async url(): Promise<string> {
    const [, url = ''] = await this.printed(/Ledgerline is listening on (http:\/\/\S+?)[.,]?\s/);
    return url;
  }
}

/** Starts the built command. It inherits no settings, and its home folder is an empty one. */
export function startLedgerline(
  args: readonly string[],
  env: Variables = {},
  { disks, ...options }: CommandOptions = {},
): LedgerlineProcess {
  const { PATH, TMPDIR } = process.env;
  const line: CommandLine = [process.execPath, [join(PROJECT_FOLDER, 'bin', 'ledgerline'), ...args]];
  return new LedgerlineProcess(...(disks?.within(...line) ?? line), {
    ...options,
    env: { PATH, TMPDIR, HOME: tempFolder(), ...env },
  });
}

export async function runLedgerline(
  args: readonly string[],
  env: Variables = {},
  options: CommandOptions = {},
): Promise<CommandResult> {
  const command = startLedgerline(args, env, options);
  const code = await command.exited();
  const { stdout, stderr } = command;
  const json = <T>(): T => {
    if (stdout === '')
      throw new Error(`"ledgerline ${args.join(' ')}" gave no JSON (exit ${code}): ${stderr}`);
    return JSON.parse(stdout) as T;
  };
  return { code, stdout, stderr, json };
}

const bundles = new Map<string, Promise<string>>();

/** Runs a TypeScript file of the project as a process of its own, for tests that race or kill one. */
export async function startFixture(file: URL, args: readonly string[]): Promise<TestProcess> {
  const built = bundles.get(file.href) ?? bundle(fileURLToPath(file));
  bundles.set(file.href, built);
  return new TestProcess(process.execPath, [await built, ...args]);
}

async function bundle(file: string): Promise<string> {
  const folder = tempFolder();
  symlinkSync(join(PROJECT_FOLDER, 'node_modules'), join(folder, 'node_modules'));
  const { buildSync } = await import('esbuild');
  buildSync({
    entryPoints: { fixture: file },
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  return join(folder, 'fixture.mjs');
}
