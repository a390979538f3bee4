import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { findProgram, freePort, tempFolder, TestProcess, waitFor } from '@ledgerline/testing';
import { timeProgram, type ProgramRun } from './other-programs';
import type { SubsonicServer } from './subsonic-client';

const [NAME, PASSWORD] = ['listener', 'a password for the benchmark'];

/** Scans `music`, which must hold that many tracks, into a new database, and serves it. */
export async function startSupysonic(
  music: string,
  tracks: number,
): Promise<SubsonicServer & { scanSeconds: number; timeScan: () => Promise<number> }> {
  if (!findProgram('supysonic-server') || !findProgram('waitress-serve')) {
    throw new Error(
      'This benchmark compares with Supysonic. Install it: apt-get install supysonic python3-waitress',
    );
  }
  const folder = tempFolder();
  const settings = [
    ...['[base]', `database_uri = sqlite:///${join(folder, 'db')}`],
    ...['[webapp]', `cache_dir = ${join(folder, 'cache')}`],
    ...['[daemon]', `socket = ${join(folder, 'socket')}`],
  ];
  await writeFile(join(folder, 'supysonic.conf'), `${settings.join('\n')}\n`);
  const options = {
    cwd: folder,
    env: { PATH: process.env['PATH'], HOME: folder, TMPDIR: folder, LANG: 'C.UTF-8' },
  };
  const run = (...args: string[]): Promise<ProgramRun> => timeProgram('supysonic-cli', args, options);

  await run('user', 'add', NAME, '--password', PASSWORD);
  await run('folder', 'add', 'Music', music);
  const scan = (): Promise<ProgramRun> => run('folder', 'scan', '--foreground');
  const { stdout: summary, seconds: scanSeconds } = await scan();
  if (!summary.includes(` ${tracks} tracks`)) throw new Error(`Supysonic did not find all ${tracks} tracks.`);

  const port = String(await freePort());
  const url = `http://127.0.0.1:${port}`;
  const server = new TestProcess(
    'supysonic-server',
    ['-S', 'waitress', '-h', '127.0.0.1', '-p', port],
    options,
  );
  await waitFor(() => {
    if (!server.running) throw new Error(`Supysonic stopped: ${server.stderr}`);
    return fetch(`${url}/rest/ping.view`).catch(() => null);
  }, 'Supysonic to listen');
  const timeScan = async (): Promise<number> => (await scan()).seconds;
  return { url, name: NAME, password: PASSWORD, process: server, scanSeconds, timeScan };
}
