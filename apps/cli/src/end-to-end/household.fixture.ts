import type { Track } from '@ledgerline/library';
import { runLedgerline, startLedgerline, tempFolder, waitFor } from '@ledgerline/testing';
import type { CommandResult, LedgerlineProcess } from '@ledgerline/testing';

const WORKERS = ['scanner', 'sheet-sync', 'transcoder'];

/** An installation driven only as a person would: through the built command, and over HTTP. */
export class Household {
  readonly env: Record<string, string>;
  url = '';
  processes: LedgerlineProcess[] = [];
  token = '';

  constructor(env: Record<string, string> = {}) {
    this.env = { LEDGERLINE_DATA: tempFolder(), ...env };
  }

  run(...args: string[]): Promise<CommandResult> {
    return runLedgerline(args, this.env);
  }

  /** The JSON of a command that must succeed. */
  async json<T = unknown>(...args: string[]): Promise<T> {
    const result = await this.run('--json', ...args);
    if (result.code !== 0) throw new Error(`"${args.join(' ')}" gave ${result.code}: ${result.stderr}`);
    return result.json<T>();
  }

  async signUp(): Promise<void> {
    await runLedgerline(['user', 'add', 'parent', '--admin', '--password-stdin'], this.env, {
      input: 'a password\n',
    });
    this.token = (await this.json<{ token: string }>('token', 'create', 'parent')).token;
  }

  /** With Redis, the API and each worker get a process of their own. */
  async serve(...args: string[]): Promise<void> {
    const apart = this.env['REDIS_URL'] !== undefined;
    const server = startLedgerline(
      ['serve', '--port', '0', ...(apart ? ['--no-workers'] : []), ...args],
      this.env,
    );
    const workers = apart ? WORKERS.map((name) => startLedgerline(['worker', name], this.env)) : [];
    this.processes = [server, ...workers];
    this.url = await server.url();
    await Promise.all(workers.map((worker) => worker.printed(/worker is running/)));
  }

  /** Sends SIGTERM to each process, and gives the exit codes. */
  stop(): Promise<(number | null)[]> {
    return Promise.all(this.processes.splice(0).map((one) => one.stop()));
  }

  fetch(
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ): Promise<Response> {
    return fetch(this.url + path, {
      method,
      headers: { Authorization: `Bearer ${this.token}`, 'Content-Type': 'application/json', ...headers },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
  }

  async call<T = unknown>(method: string, path: string, body?: unknown): Promise<T> {
    const response = await this.fetch(method, path, body);
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${await response.text()}`);
    return (await response.json()) as T;
  }

  async tracks(): Promise<Track[]> {
    return (await this.call<{ items: Track[] }>('GET', '/api/tracks?sort=title')).items;
  }

  /** Waits until the library holds just these titles. */
  titlesBecome(...titles: string[]): Promise<Track[]> {
    return waitFor(async () => {
      const tracks = await this.tracks();
      return tracks.map((track) => track.title).join() === titles.join() && tracks;
    }, `the titles ${titles.join()}`);
  }
}
