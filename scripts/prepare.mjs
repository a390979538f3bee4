// Plain JavaScript, because on a fresh clone nothing is installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { isUnderSecondNpm, removeLinkToClone } from './mend-git-install.mjs';

const root = new URL('../', import.meta.url);

/**
 * @param {string} file
 * @returns {{ version: string, engines: { node: string }, dependencies: Record<string, string>, devDependencies: Record<string, string> }}
 */
function readManifest(file) {
  return JSON.parse(readFileSync(new URL(file, root), 'utf8'));
}

/** @returns {boolean} */
function isInstalled() {
  const { dependencies, devDependencies } = readManifest('package.json');
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync(new URL('node_modules/.package-lock.json', root))) return false;
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const file = `node_modules/${name}/package.json`;
    return existsSync(new URL(file, root)) && readManifest(file).version === version;
  });
}

/**
 * @param {string} args
 * @param {'inherit' | 'pipe'} stdio With `pipe`, the output is shown only if the command fails.
 * @returns {void}
 */
function npm(args, stdio) {
  const { status, stdout, stderr } = spawnSync(`npm ${args}`, {
    cwd: root,
    shell: true,
    stdio,
    encoding: 'utf8',
  });
  if (status === 0) return;
  console.error(`${stdout ?? ''}${stderr ?? ''}"npm ${args}" failed.`);
  process.exit(1);
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Ledgerline needs Node 20.19 or later, and this is ${process.version}.`);
  process.exit(1);
}
if (process.argv.includes('--to-pack')) {
  // npm also runs this after "npm ci", which needs no build, and must not start another.
  if (process.env['npm_command'] === 'ci' || isUnderSecondNpm) process.exit(0);
  removeLinkToClone();
  // A build needs no compiled addon. The other flags undo those of a global install from git.
  if (!isInstalled())
    npm('ci --include=dev --ignore-scripts --global=false --location=project --dry-run=false', 'pipe');
} else if (!isInstalled()) {
  console.error('Installing the dependencies. The first time, this can take a few minutes.');
  npm('ci --include=dev', 'inherit');
}
// Even a cached build rewrites the generated files, which the linter may be reading beside the tests.
if (!process.env['LEDGERLINE_IS_BUILT']) npm('run build', 'pipe');
