import { scryptSync } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OWNER_ID } from '@ledgerline/domain';
import { Store } from '@ledgerline/store';
import { runLedgerline, startLedgerline, tempFolder } from '@ledgerline/testing';

let data;
const run = (args, input) => runLedgerline(args, { LEDGERLINE_DATA: data }, { input });
const addUser = (name, input, ...flags) =>
  run(['user', 'add', name, ...flags, '--password-stdin', '--json'], input);
const storedBytes = () =>
  readdirSync(data)
    .map((name) => readFileSync(join(data, name), 'latin1'))
    .join('');

async function hasPassword(name, password) {
  const store = await Store.open(`file:${join(data, 'library.db')}`);
  const { passwordHash } = await store.prisma.user
    .findFirst({ where: { name } })
    .finally(() => store.close());
  const [, logN, r, p, salt, hash] = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$(.+)\$(.+)$/.exec(passwordHash);
  const cost = { N: 2 ** logN, r: Number(r), p: Number(p), maxmem: 2 ** 28 };
  return scryptSync(password, Buffer.from(salt, 'base64'), 32, cost).equals(Buffer.from(hash, 'base64'));
}

let added;
beforeAll(async () => {
  data = tempFolder();
  added = [
    (await addUser('guest', ' two words \r\n')).json(),
    (await addUser('parent', 'pässword\n\n', '--admin')).json(),
    (await addUser('second', 'x', '--role', 'admin')).json(),
  ];
});

test('a user is a listener unless told otherwise, and only the first admin is the owner', async () => {
  expect(added).toEqual([
    { id: expect.stringMatching(/^[\da-f]+$/), name: 'guest', role: 'listener' },
    { id: OWNER_ID, name: 'parent', role: 'admin' },
    { id: expect.stringMatching(/^[\da-f]+$/), name: 'second', role: 'admin' },
  ]);
  expect((await run(['user', 'list', '--json'])).json()).toMatchObject(added);
});

test('a piped password loses just its final line ending, and is stored as an scrypt hash', async () => {
  expect(await hasPassword('guest', ' two words ')).toBe(true);
  expect(await hasPassword('parent', 'pässword\n')).toBe(true);
  expect(storedBytes()).not.toContain('two words');
});

test.each([
  [['user', 'add', 'GUEST', '--password-stdin'], 'pw', 1, /already is a user "guest"/],
  [['user', 'add', 'new', '--password-stdin'], '\n', 1, /password must have/],
  [['user', 'add', 'new'], '', 2, /--password-stdin/],
  [['token', 'create', 'nobody'], '', 1, /no user "nobody"/],
  [['token', 'list', '--user', 'nobody'], '', 1, /no user "nobody"/],
  [['token', 'create', 'parent', '--user', 'Guest'], '', 1, /needs the admin role/],
])('%j is refused in one line', async (args, input, code, cause) => {
  const result = await run(args, input);
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(/^[^\n]+\n$/) });
  expect(result.stderr).toMatch(cause);
});

test('a token is printed alone, listed without its text, and revoked', async () => {
  const token = (await run(['token', 'create', 'guest', '--label', 'phone'])).stdout;
  expect(token).toMatch(/^llt_[\da-f]{64}\n$/);
  expect(storedBytes()).not.toContain(token.trim());
  const listed = (await run(['token', 'list'])).stdout;
  const [, id] = /^(\w+) +guest +bearer +[\d-]{10} +phone$/m.exec(listed);
  expect((await run(['token', 'revoke', id])).code).toBe(0);
  expect((await run(['token', 'list', '--json'])).json()).toEqual([]);
});

test('an app password is stored only sealed', async () => {
  const created = (await run(['token', 'create', 'guest', '--subsonic', '--json'])).json();
  expect(created).toMatchObject({ id: expect.any(String), kind: 'subsonic' });
  expect(created.token).toMatch(/^([a-z2-9]{5}-){3}[a-z2-9]{5}$/);
  expect(storedBytes()).not.toContain(created.token);
});

test('the link that a new server prints makes the admin, and the command manages who joins', async () => {
  const [env, music] = [{ LEDGERLINE_DATA: tempFolder() }, tempFolder()];
  const server = startLedgerline(['serve', music, '--port', '0', '--no-workers'], env);
  const json = async (...args) => (await runLedgerline([...args, '--json'], env)).json();
  const follow = async (link, route, fields) => {
    const { origin, hash } = new URL(link);
    const body = JSON.stringify({ token: hash.slice(1), password: 'long enough', ...fields });
    return (await fetch(origin + route, { method: 'POST', body })).json();
  };
  try {
    const [setup] = await server.printed(/http:\S+\/setup#\w+(?=\n)/);
    expect(await follow(setup, '/api/setup', { name: 'parent' })).toMatchObject({ id: OWNER_ID });
    const invitation = await json('user', 'invite', '--source', music, '--url', await server.url());
    expect(invitation.sourceIds).toHaveLength(1);
    const child = await follow(invitation.url, '/api/invitations/accept', { name: 'child' });
    expect(await json('user', 'set', 'child', '--role', 'editor')).toMatchObject({
      ...child,
      role: 'editor',
      sourceIds: invitation.sourceIds,
    });
    expect(await json('user', 'remove', 'child', '--yes')).toMatchObject({ id: child.id });
  } finally {
    await server.stop();
  }
});

test('a webhook secret is stored only sealed, and is revoked by its name', async () => {
  const { secret, ...listed } = (await run(['webhook', 'create', 'Downloads', '--json'])).json();
  expect(storedBytes()).not.toContain(secret);
  expect((await run(['webhook', 'list', '--json'])).json()).toEqual([listed]);
  expect((await run(['webhook', 'revoke', 'downloads', '--json'])).json()).toEqual(listed);
  expect((await run(['webhook', 'revoke', 'downloads'])).code).toBe(1);
});

test('an admin is disabled, enabled and erased, and the secret that they made is named', async () => {
  await addUser('Leaver', 'x', '--admin');
  await run(['webhook', 'create', 'theirs', '--user', 'leaver']);
  const disabled = await run(['user', 'disable', 'leaver', '--json']);
  expect(disabled.json()).toMatchObject({ name: 'Leaver', disabled: true });
  expect(disabled.stderr).toContain('They still know the webhook secret "theirs"');
  expect((await run(['user', 'links', '--user', 'leaver'])).stderr).toContain('Leaver is disabled');
  expect((await run(['user', 'enable', 'leaver', '--json'])).json()).toMatchObject({ disabled: false });

  const erased = await run(['user', 'remove', 'leaver', '--erase', '--revoke-secrets', '--yes']);
  expect(erased).toMatchObject({ code: 0, stderr: 'Revoked the webhook secret "theirs".\n' });
  expect(storedBytes()).not.toMatch(/leaver|theirs/i);
});
