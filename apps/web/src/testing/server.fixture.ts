import type { Role } from '@ledgerline/domain';
import { runLedgerline, startLedgerline, tempFolder, waitFor } from '@ledgerline/testing';
import type { LedgerlineProcess } from '@ledgerline/testing';

export const PASSWORD = 'a password for tests';
const DEMO_TRACKS = 17;

export interface ServerOptions {
  /** What follows `serve`: by default `--demo`, whose tracks are waited for. */
  args?: readonly string[];
  env?: Record<string, string>;
  /** Leaves the server without an admin, as on its first run. */
  firstRun?: boolean;
}

export interface TestWebServer {
  url: string;
  /** For `runLedgerline`, to act on the same library. */
  env: Record<string, string>;
  command: LedgerlineProcess;
  /** A token of the user who is named for the role, and is added on first use. */
  tokenOf(role: Role): Promise<string>;
  /** The JSON of a call that must succeed, by the admin unless told. */
  json<Answer = Record<string, unknown>>(
    method: string,
    path: string,
    body?: unknown,
    as?: Role,
  ): Promise<Answer>;
  close(): Promise<void>;
}

export async function startTestServer(options: ServerOptions): Promise<TestWebServer> {
  const { args = ['--demo'], firstRun } = options;
  const env = { LEDGERLINE_DATA: tempFolder(), LEDGERLINE_RETRY_BASE_MS: '1', ...options.env };
  if (!firstRun)
    await runLedgerline(['user', 'add', 'admin', '--admin', '--password-stdin'], env, { input: PASSWORD });
  const command = startLedgerline(['serve', '--port', '0', ...args], env);
  const url = await command.url();
  const tokens: Partial<Record<Role, Promise<string>>> = {};

  async function createToken(role: Role): Promise<string> {
    if (role === 'admin')
      return (await runLedgerline(['token', 'create', role, '--json'], env)).json<{ token: string }>().token;
    await json('POST', '/api/users', { name: role, password: PASSWORD, role });
    return (await json<{ token: string }>('POST', '/api/tokens', { user: role })).token;
  }
  const tokenOf = (role: Role): Promise<string> => (tokens[role] ??= createToken(role));

  async function json<Answer>(
    method: string,
    path: string,
    body?: unknown,
    as: Role = 'admin',
  ): Promise<Answer> {
    const headers = { Authorization: `Bearer ${await tokenOf(as)}` };
    const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return JSON.parse(text || 'null') as Answer;
  }

  if (!firstRun && args.includes('--demo')) {
    const found = async (): Promise<number> =>
      (await json<{ items: unknown[] }>('GET', '/api/tracks')).items.length;
    await waitFor(async () => (await found()) >= DEMO_TRACKS, 'the demo library to be scanned');
  }
  return { url, env, command, tokenOf, json, close: async () => void (await command.stop()) };
}
