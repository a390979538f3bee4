import { join } from 'node:path';
import { newBatch, newId, OWNER_ID, ROLES, trackStream } from '@ledgerline/domain';
import type { FilePlace, FileTags, Logger, Role } from '@ledgerline/domain';
import { createToken, openLibrary, openQueue, readConfig } from '@ledgerline/library';
import type { Environment, Library } from '@ledgerline/library';
import type { JobQueue } from '@ledgerline/queue';
import { addSource } from '@ledgerline/sources';
import { appendEvents, insertUser } from '@ledgerline/store';
import { tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER } from '../../../libs/library/src/library.fixture';
import { startApi } from './start-api';

export interface CallOptions {
  /** The admin unless given; null sends no token. */
  as?: Role | null;
  json?: unknown;
  body?: string | Uint8Array;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

export interface TestApi {
  url: string;
  env: Environment;
  library: Library;
  queue: JobQueue;
  /** The folder of the one local source. */
  root: string;
  sourceId: string;
  tokens: Record<Role, string>;
  /** Each line that the server logged, as JSON. */
  logs: string[];
  call(method: string, path: string, options?: CallOptions): Promise<Response>;
  /** The JSON of a call that must succeed. */
  json<T = Record<string, unknown>>(method: string, path: string, options?: CallOptions): Promise<T>;
  /** Writes a file under the root, records its track and gives the id. */
  addTrack(path: string, tags?: FileTags, seconds?: number): Promise<string>;
  recordTrack(place: FilePlace, tags?: FileTags): Promise<string>;
  stopServer(): Promise<void>;
  close(): Promise<void>;
}

/** A server without workers on a new library, with one local source and a user named after each role. */
export async function startTestApi(variables: Environment = {}): Promise<TestApi> {
  const env = { LEDGERLINE_DATA: tempFolder(), LEDGERLINE_RETRY_BASE_MS: '1', ...variables };
  const logs: string[] = [];
  const write: Logger['info'] = (details, message) => void logs.push(JSON.stringify({ ...details, message }));
  const library = await openLibrary(readConfig(env), {
    debug: write,
    info: write,
    warn: write,
    error: write,
  });
  const queue = await openQueue(library);
  const root = tempFolder();
  const sourceId = (await addSource(library, OWNER, root)).source.id;
  const tokens = await addUsers(library);
  const server = await startApi(library, queue, {
    host: '127.0.0.1',
    port: 0,
    trustedProxies: variables['LEDGERLINE_TRUSTED_PROXIES'],
  });

  const call: TestApi['call'] = (method, path, { as = 'admin', json, body, headers, signal } = {}) =>
    fetch(server.url + path, {
      method,
      signal,
      body: json === undefined ? body : JSON.stringify(json),
      headers: { ...(as && { Authorization: `Bearer ${tokens[as]}` }), ...headers },
    });
  const recordTrack: TestApi['recordTrack'] = async (place, tags = {}) => {
    const id = newId();
    const data = { place, content: { size: 1, fingerprint: id, tags, audio: {} }, guesses: {} };
    await library.store.write((tx) =>
      appendEvents(tx, newBatch('scanner'), [
        { stream: trackStream(id), expectedVersion: 0, events: [{ type: 'TrackAdded', data }] },
      ]),
    );
    return id;
  };
  return {
    ...{ url: server.url, env, library, queue, root, sourceId, tokens, logs, call, recordTrack },
    async json<T>(...args: Parameters<TestApi['call']>): Promise<T> {
      const response = await call(...args);
      if (!response.ok) throw new Error(`${args[0]} ${args[1]}: ${response.status} ${await response.text()}`);
      return (await response.json()) as T;
    },
    async addTrack(path, tags, seconds) {
      await writeAudio(join(root, path), { seconds });
      return recordTrack({ sourceId, path }, tags);
    },
    stopServer: () => server.close(),
    async close() {
      await server.close();
      await queue.close();
      await library.close();
    },
  };
}

/** Checks that a response is a problem document with that status, and gives its detail. */
export async function problemDetail(pending: Response | Promise<Response>, status: number): Promise<string> {
  const response = await pending;
  const { hint, ...problem } = (await response.json()) as { detail: string; hint?: string };
  if (hint !== undefined) expect(hint).toMatch(/^[^\n]+$/);
  expect({ code: response.status, ...problem }).toEqual({
    code: status,
    status,
    type: 'about:blank',
    title: expect.any(String) as string,
    detail: expect.stringMatching(/^[^\n]+$/) as string,
  });
  expect(response.headers.get('Content-Type')).toMatch(/^application\/problem\+json/);
  return problem.detail;
}

async function addUsers(library: Library): Promise<Record<Role, string>> {
  const tokens = { listener: '', editor: '', admin: '' };
  for (const role of ROLES) {
    const user = { id: role === 'admin' ? OWNER_ID : newId(), name: role, role };
    await library.store.write((tx) => insertUser(tx, user, 'no password'));
    tokens[role] = (await createToken(library, OWNER, role)).token;
  }
  return tokens;
}
