import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { symlinkSync } from 'node:fs';
import { tempFolder } from './janitor';
import { PROJECT_FOLDER } from './machine';
import { TestProcess } from './test-process';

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
