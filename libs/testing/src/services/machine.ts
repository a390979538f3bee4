import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT_FOLDER = fileURLToPath(new URL('../../../..', import.meta.url));
export const CORPUS_FOLDER = join(PROJECT_FOLDER, '..', 'shared', 'corpus');

/** The one reason for a skip that `.ci/run` accepts, and only in a clone without that folder. */
export const NO_SHARED_FOLDER = '../shared/corpus is absent';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

export function findProgram(name: string, alsoIn: readonly string[] = []): string | null {
  const folders = [...(process.env['PATH'] ?? '').split(delimiter), ...alsoIn];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path)) ?? null;
}

export function findPostgresProgram(name: string): string | null {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [];
  const newestFirst = versions.sort((a, b) => Number(b) - Number(a));
  return findProgram(
    name,
    newestFirst.map((version) => join(DEBIAN_POSTGRES, version, 'bin')),
  );
}

export type ServerName = 'postgres' | 'redis';

export interface Machine {
  isInstalled(server: ServerName): boolean;
  runsDocker(): boolean;
}

let dockerAnswers: boolean | undefined;

export const THIS_MACHINE: Machine = {
  isInstalled: (server) =>
    (server === 'postgres' ? findPostgresProgram('initdb') : findProgram('redis-server')) !== null,
  runsDocker: () => (dockerAnswers ??= spawnSync('docker', ['info'], { timeout: 20_000 }).status === 0),
};

/** An installed server starts sooner and needs no download, so Docker is asked only for one that is missing. */
export function serverSource(server: ServerName, machine: Machine): 'installed' | 'container' | null {
  if (machine.isInstalled(server)) return 'installed';
  return machine.runsDocker() ? 'container' : null;
}

/** A loopback port that nothing listens on just now. */
export function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const server = createServer().once('error', reject);
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address() as AddressInfo;
      server.close(() => resolve(port));
    });
  });
}
