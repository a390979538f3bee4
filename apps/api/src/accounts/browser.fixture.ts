import { randomBytes, scryptSync } from 'node:crypto';
import { newId, type Role, type User } from '@ledgerline/domain';
import { insertUser } from '@ledgerline/store';
import type { TestApi } from '../api.fixture';

export const PASSWORD = 'correct horse';

let lastHost = 0;

/** An address from the range that is set aside for benchmarks, and new each time. */
export function newAddress(): string {
  return `198.18.${++lastHost >> 8}.${lastHost & 0xff}`;
}

/** Keeps a cookie and sends what the web app sends, as seen through a proxy. */
export class Browser {
  cookie = '';

  constructor(
    private readonly api: TestApi,
    readonly address = newAddress(),
  ) {}

  async call(method: string, path: string, json?: unknown, headers = {}): Promise<Response> {
    const own = { Cookie: this.cookie, 'X-Ledgerline-Client': 'web', 'X-Forwarded-For': this.address };
    const response = await this.api.call(method, path, { as: null, json, headers: { ...own, ...headers } });
    this.cookie = response.headers.get('Set-Cookie')?.split(';')[0] ?? this.cookie;
    return response;
  }

  signIn(name: string, password = PASSWORD, headers = {}): Promise<Response> {
    return this.call('POST', '/api/session', { name, password }, headers);
  }

  async json(method: string, path: string, json?: unknown): Promise<unknown> {
    return (await this.call(method, path, json)).json();
  }

  async isSignedIn(): Promise<boolean> {
    return (await this.call('GET', '/api/me')).ok;
  }
}

/** The hash names its own cost, so a test can sign in many times at little expense. */
export async function addCheapUser(
  { library }: TestApi,
  name: string,
  role: Role = 'listener',
): Promise<User> {
  const salt = randomBytes(16);
  const hash = scryptSync(PASSWORD, salt, 32, { N: 16, r: 1, p: 1 });
  const stored = `$scrypt$ln=4,r=1,p=1$${salt.toString('base64')}$${hash.toString('base64')}`;
  const user = { id: newId(), name, role };
  await library.store.write((tx) => insertUser(tx, user, stored));
  return user;
}
