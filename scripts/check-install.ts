import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeDemoLibrary } from '@ledgerline/media';

/* Installs the last commit globally, from a package and from a git URL, and uses each as a newcomer would. */

const BUILD_TOOLS = [
  'typescript',
  'esbuild',
  'rolldown',
  'vite',
  'nx',
  'prisma',
  'jest',
  'eslint',
  'tsx',
  'react',
];
const folder = mkdtempSync(join(tmpdir(), 'ledgerline-install-'));
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(LEDGERLINE_|DATABASE_URL|REDIS_URL)/.test(name),
);
const env = Object.fromEntries(inherited);

function run(program: string, args: string[], cwd = folder, variables = env): string {
  return execFileSync(program, args, {
    cwd,
    env: variables,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

function expect(holds: boolean, what: string): void {
  if (!holds) throw new Error(`Expected ${what}.`);
}

async function checkServing(command: string, home: string): Promise<void> {
  const variables = { PATH: env['PATH'], HOME: home };
  await writeDemoLibrary(join(home, 'Music'));
  const server = spawn(command, ['serve', join(home, 'Music'), '--port', '0'], { cwd: home, env: variables });
  const exited = new Promise((resolve) => server.once('close', resolve));
  try {
    let said = '';
    const url = await new Promise<string>((resolve, reject) => {
      server.stderr.on('data', (chunk: Buffer) => {
        const [, address] = /listening on (\S+)\s/.exec((said += chunk.toString())) ?? [];
        if (address) resolve(address);
      });
      void exited.then(() => reject(new Error(`The server stopped: ${said}`)));
    });
    const [, script = ''] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text()) ?? [];
    const type = (await fetch(new URL(script, url))).headers.get('Content-Type') ?? '';
    expect(type.includes('javascript'), "the web app's script");
    run(command, ['scan'], home, variables);
    expect(run(command, ['find', '--json'], home, variables).includes('"title"'), 'tracks');
  } finally {
    server.kill();
    await exited;
  }
}

async function checkInstall(way: string, spec: string): Promise<void> {
  const [prefix, home] = [join(folder, `${way}-prefix`), join(folder, `${way}-home`)];
  mkdirSync(home);
  run('npm', ['install', '--global', '--loglevel=error', '--prefix', prefix, spec]);
  const installed = join(prefix, 'lib/node_modules/ledgerline');
  for (const tool of BUILD_TOOLS) expect(!existsSync(join(installed, 'node_modules', tool)), `no ${tool}`);
  await checkServing(join(prefix, 'bin/ledgerline'), home);
  console.log(`From ${way}: it serves, and takes ${Number.parseInt(run('du', ['-smL', installed]))} MiB.`);
}

try {
  const clone = join(folder, 'clone');
  run('git', ['clone', '--quiet', process.cwd(), clone]);
  run('npm', ['pack', '--loglevel=error', '--pack-destination', folder], clone);
  const [tarball = ''] = readdirSync(folder).filter((name) => name.endsWith('.tgz'));
  await checkInstall('package', join(folder, tarball));
  await checkInstall('git', `git+${pathToFileURL(clone).href}`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
