import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { tempFolder } from '@ledgerline/testing';

const POLL_MS = 10;
const PATIENCE_MS = 600_000;

/** Seconds from starting MPD with no database until it has scanned and saved all `tracks`. */
export async function timeMpdScan(music: string, tracks: number): Promise<number> {
  const folder = tempFolder();
  const socket = join(folder, 'socket');
  const settings = {
    music_directory: music,
    db_file: join(folder, 'db'),
    bind_to_address: socket,
    zeroconf_enabled: 'no',
  };
  const lines = Object.entries(settings).map(([key, value]) => `${key} "${value}"`);
  await writeFile(
    join(folder, 'mpd.conf'),
    [...lines, 'audio_output {', 'type "null"', 'name "none"', '}', ''].join('\n'),
  );

  const started = performance.now();
  const mpd = spawn('mpd', ['--no-daemon', join(folder, 'mpd.conf')], { stdio: 'ignore' });
  const exited = once(mpd, 'exit');
  try {
    while (mpd.exitCode === null && performance.now() - started < PATIENCE_MS) {
      const status = await ask(socket, 'status').catch(() => null);
      if (status?.includes('state:') && !status.includes('updating_db')) {
        const seconds = (performance.now() - started) / 1000;
        if ((await ask(socket, 'stats')).includes(`songs: ${tracks}\n`)) return seconds;
      }
      await sleep(POLL_MS);
    }
    throw new Error(`MPD did not find all ${tracks} tracks.`);
  } finally {
    mpd.kill();
    await exited;
  }
}

function ask(socket: string, command: string): Promise<string> {
  const connection = connect(socket);
  connection.write(`${command}\nclose\n`);
  return text(connection);
}
