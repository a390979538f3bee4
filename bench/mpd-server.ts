import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { findProgram, tempFolder, TestProcess, waitFor } from '@ledgerline/testing';

/** A running MPD, and one connection to it. */
export class MpdServer {
  private constructor(
    private readonly server: TestProcess,
    private readonly connection: Socket,
  ) {}

  /** Resolves once it has scanned `music`, which must hold that many tracks. */
  static async start(music: string, tracks: number): Promise<MpdServer> {
    if (!findProgram('mpd'))
      throw new Error('This benchmark compares with MPD. Install it: apt-get install mpd');
    const folder = tempFolder();
    const [socket, settingsFile] = [join(folder, 'socket'), join(folder, 'mpd.conf')];
    const settings = [
      `music_directory "${music}"`,
      `db_file "${join(folder, 'db')}"`,
      `bind_to_address "${socket}"`,
      'zeroconf_enabled "no"',
      'connection_timeout "3600"',
      'audio_output {\ntype "null"\nname "none"\n}\n',
    ];
    await writeFile(settingsFile, settings.join('\n'));
    const server = new TestProcess('mpd', ['--no-daemon', settingsFile]);
    const connection = await waitFor(() => {
      const attempt = connect(socket).setEncoding('utf8');
      return once(attempt, 'data').then(
        () => attempt,
        () => null,
      );
    }, 'MPD to listen');
    const mpd = new MpdServer(server, connection);
    await mpd.untilUpdated();
    if (!(await mpd.ask('stats')).includes(`songs: ${tracks}\n`))
      throw new Error(`MPD did not find all ${tracks} tracks.`);
    return mpd;
  }

  async timeUpdate(): Promise<number> {
    const started = performance.now();
    await this.ask('update');
    await this.untilUpdated();
    return (performance.now() - started) / 1000;
  }

  /** Every word must be in some tag. */
  async timeSearch(words: string, limit: number): Promise<{ ms: number; found: number }> {
    const terms = words.split(' ').map((word) => `any "${word}"`);
    const started = performance.now();
    const answer = await this.ask(`search ${terms.join(' ')} window 0:${limit}`);
    return { ms: performance.now() - started, found: answer.match(/^file: /gm)?.length ?? 0 };
  }

  async stop(): Promise<void> {
    this.connection.destroy();
    await this.server.stop();
  }

  private async untilUpdated(): Promise<void> {
    while ((await this.ask('status')).includes('updating_db')) await this.ask('idle update');
  }

  private async ask(command: string): Promise<string> {
    this.connection.write(`${command}\n`);
    let answer = '';
    for await (const text of this.connection.iterator({ destroyOnReturn: false })) {
      answer += text as string;
      if (/(^|\n)OK\n$/.test(answer)) return answer;
      if (/^ACK /m.test(answer)) break;
    }
    throw new Error(`MPD did not answer "${command}": ${answer}`);
  }
}
