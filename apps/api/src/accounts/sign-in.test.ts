import { createHash } from 'node:crypto';
import { ADDRESS_LIMIT, NAME_LIMIT, OWNER_ID } from '@ledgerline/domain';
import {
  authenticateApp,
  commandCaller,
  createSetupLink,
  openLibrary,
  readConfig,
  signIn,
} from '@ledgerline/library';
import { describeOnBothDatabases } from '@ledgerline/testing';
import { problemDetail, startTestApi } from '../api.fixture';
import { startApi } from '../start-api';
import { addCheapUser, Browser, newAddress, PASSWORD } from './browser.fixture';

const DAY_MS = 24 * 3_600_000;
const BEHIND_A_PROXY = { LEDGERLINE_TRUSTED_PROXIES: 'loopback' };
const ago = (ms) => new Date(Date.now() - ms).toISOString();
const statusesOf = async (calls) => (await Promise.all(calls)).map(({ status }) => status).sort();
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describeOnBothDatabases('signing in', (database) => {
  let api, store;
  beforeAll(async () => {
    api = await startTestApi({ ...BEHIND_A_PROXY, DATABASE_URL: await database.newUrl() });
    store = api.library.store;
  });
  afterAll(() => api.close());

  async function signedIn(name, role) {
    const user = await addCheapUser(api, name, role);
    const [first, second] = [new Browser(api), new Browser(api)];
    for (const browser of [first, second]) await browser.signIn(name);
    return { user, first, second };
  }
  const change = (table, where, data) =>
    store.write(({ prisma }) => prisma[table].updateMany({ where, data }));

  test('gives a cookie that scripts cannot read, until the browser signs out', async () => {
    const user = await addCheapUser(api, 'Zoë');
    const browser = new Browser(api);
    const response = await browser.signIn(' ZOE ');
    expect(await response.json()).toEqual(user);
    expect(response.headers.get('Set-Cookie')).toMatch(
      /^ledgerline_session=lls_\w{64}; Max-Age=2592000; Path=\/; Expires=[^;]+; HttpOnly; SameSite=Strict$/,
    );
    await problemDetail(browser.call('GET', '/api/users'), 403);
    const { cookie } = browser;
    const stored = JSON.stringify([await store.prisma.browserSession.findMany(), api.logs]);
    expect(stored).not.toContain(cookie.split('=')[1]);

    expect((await browser.call('DELETE', '/api/session')).status).toBe(204);
    expect(browser.cookie).toBe('ledgerline_session=');
    await problemDetail(browser.call('GET', '/api/me', undefined, { Cookie: cookie }), 401);
  });

  test('a session that is used lives on, and an idle one ends', async () => {
    const { user, first, second } = await signedIn('idler');
    await change('browserSession', { userId: user.id }, { lastUsedAt: ago(29 * DAY_MS) });
    expect((await first.call('GET', '/api/me')).headers.get('Set-Cookie')).toContain('Max-Age=2592000');
    await change('browserSession', { lastUsedAt: { lt: ago(DAY_MS) } }, { lastUsedAt: ago(31 * DAY_MS) });
    expect([await first.isSignedIn(), await second.isSignedIn()]).toEqual([true, false]);
  });

  test("a user lists and ends their own sessions and tokens, and nobody else's", async () => {
    const { first, second } = await signedIn('traveller');
    const { items } = await first.json('GET', '/api/me/sessions');
    expect(items.map(({ address, current }) => [address, current]).sort()).toEqual(
      [
        [first.address, true],
        [second.address, false],
      ].sort(),
    );
    const feed = await second.call('GET', '/api/events');
    const other = `/api/me/sessions/${items.find(({ current }) => !current).id}`;
    await problemDetail(api.call('DELETE', other), 404);
    await first.call('DELETE', other);
    expect(await feed.text()).toContain(': connected');
    expect([await first.isSignedIn(), await second.isSignedIn()]).toEqual([true, false]);

    const { token, ...record } = await first.json('POST', '/api/me/tokens', { label: 'script' });
    expect(await first.json('GET', '/api/me/tokens')).toEqual({ items: [record] });
    await problemDetail(api.call('DELETE', `/api/me/tokens/${record.id}`, { as: 'editor' }), 404);
    await first.call('DELETE', `/api/me/tokens/${record.id}`);
    await problemDetail(api.call('GET', '/api/me', { headers: { Authorization: `Bearer ${token}` } }), 401);
  });

  test('guesses sent at once get no further than the limit, in any process, and the wait is short', async () => {
    await addCheapUser(api, 'guessed');
    const stranger = new Browser(api);
    const { burst, forgiveMs } = ADDRESS_LIMIT;
    expect(await statusesOf(times(burst + 3, (n) => stranger.signIn('guessed', `guess ${n}`)))).toEqual([
      ...times(burst, () => 401),
      ...times(3, () => 429),
    ]);
    const refusal = await stranger.signIn('guessed');
    expect(Number(refusal.headers.get('Retry-After'))).toBeLessThanOrEqual(forgiveMs / 1000);
    expect(await problemDetail(refusal, 429)).toMatch(/Try again in \d+ seconds/);
    const another = await openLibrary(readConfig(api.env));
    await expect(
      signIn(another, { name: 'guessed', password: PASSWORD }, stranger).finally(() => another.close()),
    ).rejects.toMatchObject({ kind: 'too-many' });

    expect((await new Browser(api).signIn('guessed')).status).toBe(200);
    await change('signInDebt', {}, { paidAt: { decrement: forgiveMs } });
    expect((await stranger.signIn('guessed')).status).toBe(200);
  });

  test('strangers at many addresses do not shut a user out of the places where they sign in', async () => {
    const { first } = await signedIn('besieged');
    let guesses = 0;
    while ((await new Browser(api).signIn('besieged', 'guess')).status === 401) guesses++;
    expect(guesses).toBeGreaterThanOrEqual(NAME_LIMIT.burst);
    expect((await new Browser(api, first.address).signIn('besieged')).status).toBe(200);
  });

  test('a removed user is shut out, keeps their name in history, and leaves it free', async () => {
    const { user, first } = await signedIn('leaver', 'editor');
    const id = await api.addTrack('a.mp3');
    await first.call('PATCH', `/api/tracks/${id}`, { title: 'Edited' });
    await first.call('POST', '/api/playlists', { name: 'Left behind', shared: true });
    const { token } = await first.json('POST', '/api/me/tokens', {});
    expect((await api.call('DELETE', `/api/users/${user.id}`)).status).toBe(204);

    expect(await first.isSignedIn()).toBe(false);
    await problemDetail(api.call('GET', '/api/me', { headers: { Authorization: `Bearer ${token}` } }), 401);
    expect((await api.json('GET', `/api/tracks/${id}/history`)).items.at(-1).actor).toBe('leaver');
    expect((await api.json('GET', '/api/playlists')).items).toEqual([]);
    await problemDetail(api.call('POST', `/api/users/${user.id}/reset`), 404);
    expect((await addCheapUser(api, 'leaver')).id).not.toBe(user.id);
  });

  test('a new role or list of sources holds from the next request, and the last admin stays', async () => {
    const { user, first } = await signedIn('promoted');
    await problemDetail(api.call('PATCH', `/api/users/${OWNER_ID}`, { json: { role: 'editor' } }), 409);
    await problemDetail(api.call('DELETE', `/api/users/${OWNER_ID}`), 409);
    const give = (json) => api.call('PATCH', `/api/users/${user.id}`, { json });
    await problemDetail(give({ sourceIds: ['nothing'] }), 400);
    await give({ sourceIds: [] });
    expect(await first.json('GET', '/api/sources')).toEqual({ items: [] });
    await give({ role: 'admin' });
    expect(await first.json('GET', '/api/me')).toEqual({ ...user, role: 'admin', sourceIds: null });

    const makeOwner = (role) => first.call('PATCH', `/api/users/${OWNER_ID}`, { role });
    await makeOwner('listener');
    expect((await commandCaller(api.library, undefined)).id).toBe(user.id);
    await makeOwner('admin');
  });

  describe('an app password', () => {
    let user, created;
    const attempt = (credentials, address = newAddress()) =>
      authenticateApp(api.library, { ...credentials, address }).catch((error) => error.kind);
    const salted = (password, salt = 'sël') => ({
      name: 'Driver',
      token: createHash('md5').update(`${password}${salt}`).digest('hex'),
      salt,
    });
    const ways = (password) => [salted(password), { name: 'driver', password }, { apiKey: password }];
    const attempts = (password) => Promise.all(ways(password).map((way) => attempt(way)));
    beforeAll(async () => {
      user = await addCheapUser(api, 'driver');
      const json = { user: 'driver', kind: 'subsonic' };
      created = [
        await api.json('POST', '/api/tokens', { json }),
        await api.json('POST', '/api/tokens', { json }),
      ];
    });

    test('works as a salted token, a password or a key, and is not stored as it is', async () => {
      for (const { token } of created) expect(await attempts(token)).toEqual([user, user, user]);
      expect(JSON.stringify(await store.prisma.token.findMany())).not.toContain(created[0].token);
      expect(await attempt({ name: 'admin', password: created[0].token })).toBe('unauthenticated');
      expect(await attempt({ ...salted(''), token: 'not hex' })).toBe('unauthenticated');
    });

    test('is the only secret that works for an app, and works nowhere else', async () => {
      const { token: bearer } = await api.json('POST', '/api/tokens', { json: { user: 'driver' } });
      for (const other of [PASSWORD, bearer, '']) {
        expect(await attempts(other)).toEqual(times(3, () => 'unauthenticated'));
      }
      await problemDetail(new Browser(api).signIn('driver', created[0].token), 401);
    });

    test('that was revoked uses up its attempts without stopping the app or the browser beside it', async () => {
      const [kept, revoked] = created.map(({ token }) => salted(token));
      const home = newAddress();
      await attempt(kept, home);
      await api.call('DELETE', `/api/tokens/${created[1].id}`);
      const outcomes = [];
      while (outcomes.at(-1) !== 'too-many') outcomes.push(await attempt(revoked, home));
      expect(outcomes.slice(0, ADDRESS_LIMIT.burst)).toEqual(
        times(ADDRESS_LIMIT.burst, () => 'unauthenticated'),
      );
      expect(await attempt(kept, home)).toEqual(user);
      expect((await new Browser(api, home).signIn('driver')).status).toBe(200);

      await attempt(kept);
      expect(await attempt(kept, home)).toBe('too-many');
    });

    test('has one limit for a whole IPv6 network', async () => {
      for (let host = 0; host < ADDRESS_LIMIT.burst; host++)
        await attempt({ apiKey: 'x' }, `2001:db8::${host}`);
      expect(await attempt({ apiKey: 'x' }, '2001:0DB8:0:0:1::2')).toBe('too-many');
      expect(await attempt({ apiKey: 'x' }, '2001:db8:0:1::2')).toBe('unauthenticated');
    });
  });

  test('an invitation makes one user with its rights, survives a mistake, and can be withdrawn', async () => {
    const json = { role: 'editor', sourceIds: [api.sourceId], label: 'guest room' };
    const { token, path, url, ...invitation } = await api.json('POST', '/api/invitations', { json });
    expect([path, url]).toEqual([`/invite#${token}`, `${api.url}/invite#${token}`]);
    expect(await api.json('GET', '/api/invitations')).toEqual({ items: [invitation] });
    const guest = new Browser(api);
    const check = (link) => guest.call('POST', '/api/links/check', { kind: 'invite', token: link.token });
    const accept = (name, password) =>
      guest.call('POST', '/api/invitations/accept', { token, name, password });
    expect(await (await check({ token })).json()).toMatchObject({ kind: 'invite', role: 'editor' });
    await problemDetail(guest.call('POST', '/api/setup', { token, name: 'x', password: PASSWORD }), 404);
    expect(await problemDetail(accept('guest', 'short'), 400)).toMatch(/8 to 1024/);
    await problemDetail(accept('Admin', PASSWORD), 409);
    expect(await statusesOf([accept('guest', PASSWORD), accept('second guest', PASSWORD)])).toEqual([
      201, 404,
    ]);
    expect(await guest.json('GET', '/api/me')).toMatchObject({ role: 'editor', sourceIds: [api.sourceId] });

    const [withdrawn, old] = await Promise.all(times(2, () => api.json('POST', '/api/invitations')));
    expect(old).toMatchObject({ role: 'listener', sourceIds: null });
    await api.call('DELETE', `/api/invitations/${withdrawn.id}`);
    await change('accountLink', { id: old.id }, { expiresAt: ago(1) });
    expect(await statusesOf([withdrawn, old].map(check))).toEqual([404, 404]);
  });
});

describe('a browser', () => {
  let api, browser;
  beforeAll(async () => {
    api = await startTestApi(BEHIND_A_PROXY);
    await addCheapUser(api, 'member');
    await (browser = new Browser(api)).signIn('member');
  });
  afterAll(() => api.close());

  test.each([
    ['its own page', (own) => ({ Origin: own }), 204],
    [
      'its own page behind a proxy that changes the host',
      () => ({ Origin: 'https://music.test', 'Sec-Fetch-Site': 'same-origin' }),
      204,
    ],
    ['a forwarded host', () => ({ Origin: 'http://music.test', 'X-Forwarded-Host': 'music.test' }), 204],
    ['a form, which cannot add the header', (own) => ({ Origin: own, 'X-Ledgerline-Client': '' }), 403],
    ['another origin', () => ({ Origin: 'http://other.test' }), 403],
    ['another port', () => ({ Origin: 'http://127.0.0.1:1' }), 403],
    ['a sandbox', () => ({ Origin: 'null' }), 403],
    ['a neighbouring site', (own) => ({ Origin: own, 'Sec-Fetch-Site': 'same-site' }), 403],
  ])('that makes a change from %s', async (_, headersFor, status) => {
    expect((await browser.call('DELETE', '/api/me/sessions', {}, headersFor(api.url))).status).toBe(status);
  });

  test('cannot be made to read, sign in or sign out by another site, while a token works from anywhere', async () => {
    const headers = { 'Sec-Fetch-Site': 'cross-site' };
    await problemDetail(browser.call('GET', '/api/tracks', undefined, headers), 403);
    await problemDetail(browser.signIn('member', PASSWORD, headers), 403);
    await problemDetail(browser.call('DELETE', '/api/session', undefined, headers), 403);
    expect((await api.call('DELETE', '/api/me/sessions', { headers })).status).toBe(204);
  });

  test('is told to run only our own scripts and styles', async () => {
    const policy = (await api.call('GET', '/healthz')).headers.get('Content-Security-Policy').split('; ');
    expect(policy).toEqual(
      expect.arrayContaining([
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "frame-ancestors 'none'",
      ]),
    );
  });

  test('gets a Secure cookie and links with the outside address, from a trusted proxy only', async () => {
    const forwarded = {
      'X-Forwarded-Proto': 'https',
      'X-Forwarded-Host': 'music.test',
      'X-Forwarded-For': '192.0.2.66, 192.0.2.1:5000',
    };
    const outside = new Browser(api);
    const cookie = (await outside.signIn('member', PASSWORD, forwarded)).headers.get('Set-Cookie');
    expect(cookie).toMatch(/^__Host-ledgerline_session=.*; Secure/);
    const { items } = await (await outside.call('GET', '/api/me/sessions', undefined, forwarded)).json();
    expect(items.find(({ current }) => current).address).toBe('192.0.2.1');
    const { url } = await api.json('POST', '/api/invitations', { headers: forwarded });
    expect(url).toMatch(/^https:\/\/music\.test\/invite#/);

    const start = (trustedProxies) =>
      startApi(api.library, api.queue, { host: '127.0.0.1', port: 0, trustedProxies });
    const direct = await start(undefined);
    const body = JSON.stringify({ name: 'member', password: PASSWORD });
    const plain = await fetch(`${direct.url}/api/session`, { method: 'POST', body, headers: forwarded });
    await direct.close();
    expect(plain.headers.get('Set-Cookie')).not.toContain('Secure');
    expect(api.logs.join()).toContain('name it in LEDGERLINE_TRUSTED_PROXIES');
    expect((await browser.json('GET', '/api/me/sessions')).items[0].address).toBe('127.0.0.1');
    for (const wrong of ['true', '1'])
      await expect(start(wrong)).rejects.toThrow(/LEDGERLINE_TRUSTED_PROXIES/);
  });

  test('hears the same of a wrong name as of a wrong password', async () => {
    const detail = (name) => problemDetail(new Browser(api).signIn(name, 'wrong'), 401);
    expect(await detail('no\0body')).toBe(await detail('member'));
  });

  test('stays signed in when it changes the password, and the others do not', async () => {
    const other = new Browser(api);
    await other.signIn('member');
    const change = (currentPassword) =>
      browser.call('POST', '/api/me/password', { currentPassword, newPassword: 'crème brûlée' });
    await problemDetail(change('wrong'), 400);
    expect((await change(PASSWORD)).status).toBe(204);
    expect([await browser.isSignedIn(), await other.isSignedIn()]).toEqual([true, false]);
    expect((await other.signIn('member', 'crème brûlée'.normalize('NFD'))).status).toBe(200);
  });

  test('sets a new password with the latest reset link, once, and ends every other session', async () => {
    const { id } = await browser.json('GET', '/api/me');
    const earlier = await api.json('POST', `/api/users/${id}/reset`);
    const latest = await api.json('POST', `/api/users/${id}/reset`);
    const fresh = new Browser(api);
    const reset = ({ token }) =>
      fresh.call('POST', '/api/password-reset', { token, password: 'another one' });
    const facts = await fresh.json('POST', '/api/links/check', { kind: 'reset', token: latest.token });
    expect([latest.path, facts.name]).toEqual([`/reset#${latest.token}`, 'member']);
    await problemDetail(reset(earlier), 404);
    expect((await reset(latest)).status).toBe(200);
    await problemDetail(reset(latest), 404);
    expect([await fresh.isSignedIn(), await browser.isSignedIn()]).toEqual([true, false]);
    expect((await browser.signIn('member', 'another one')).status).toBe(200);
  });

  test('creates the first admin with a setup link, after which no such link works', async () => {
    const { store } = api.library;
    await store.write(({ prisma }) => prisma.user.deleteMany({ where: { role: 'admin' } }));
    const [link, spare] = [await createSetupLink(api.library), await createSetupLink(api.library)];
    const first = new Browser(api);
    const setUp = ({ token }, name) => first.call('POST', '/api/setup', { token, name, password: PASSWORD });
    expect(await first.json('GET', '/api/setup')).toEqual({ needed: true });
    await problemDetail(setUp({ token: '' }, 'stranger'), 404);
    expect(await (await setUp(link, 'parent')).json()).toEqual({
      id: OWNER_ID,
      name: 'parent',
      role: 'admin',
    });
    expect((await first.call('GET', '/api/users')).status).toBe(200);

    await problemDetail(setUp(spare, 'stranger'), 404);
    expect([await first.json('GET', '/api/setup'), await createSetupLink(api.library)]).toEqual([
      { needed: false },
      null,
    ]);
  });
});
