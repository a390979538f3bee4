import { execFileSync } from 'node:child_process';
import { createInvitation, verifyLibrary } from '@ledgerline/library';
import { lastPosition } from '@ledgerline/store';
import { describeOnBothDatabases } from '@ledgerline/testing';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { problemDetail, startTestApi } from '../api.fixture';
import { addCheapUser, Browser, PASSWORD } from './browser.fixture';

describeOnBothDatabases('a member who loses rights', (database) => {
  let api;
  beforeAll(async () => {
    api = await startTestApi({ DATABASE_URL: await database.newUrl() });
  });
  afterAll(() => api.close());

  const holding = (token) => ({ as: null, headers: { Authorization: `Bearer ${token}` } });
  const statusOf = async (...call) => (await api.call(...call)).status;
  const works = async ({ kind, token }) =>
    (await api.call('POST', '/api/links/check', { as: null, json: { kind, token } })).ok;
  const ping = async (apiKey) =>
    (await api.json('GET', `/rest/ping?f=json&v=1.16.1&c=test&apiKey=${apiKey}`, { as: null }))[
      'subsonic-response'
    ];

  async function member(name, role) {
    const user = await addCheapUser(api, name, role);
    const make = async (kind) =>
      (await api.json('POST', '/api/tokens', { json: { user: name, kind } })).token;
    const [as, app] = [holding(await make('bearer')), await make('subsonic')];
    return {
      user,
      path: `/api/users/${user.id}`,
      as,
      app,
      post: (path, json) => api.json('POST', path, { ...as, json }),
    };
  }

  test.each([
    ['removed', (path) => api.call('DELETE', path)],
    ['disabled', (path) => api.call('POST', `${path}/disable`)],
    ['demoted', (path) => api.call('PATCH', path, { json: { role: 'editor' } })],
  ])("the links of an admin who is %s end, and another's stay", async (name, takeRights) => {
    const admin = await member(name, 'admin');
    const links = [
      await admin.post('/api/invitations', { role: 'admin' }),
      await admin.post('/api/users/owner/reset'),
    ];
    const other = await api.json('POST', '/api/invitations', { json: {} });
    expect((await api.json('GET', '/api/links')).items).toMatchObject([
      { kind: 'invite', maker: name, user: null },
      { kind: 'reset', maker: name, user: 'admin' },
      { id: other.id, maker: 'admin' },
    ]);
    await takeRights(admin.path);
    expect(await Promise.all([...links, other].map(works))).toEqual([false, false, true]);
    const late = createInvitation(api.library, admin.user, { role: 'admin', sourceIds: null });
    await expect(late).rejects.toMatchObject({ kind: 'forbidden' });

    expect(await statusOf('DELETE', `/api/links/${other.id}`)).toBe(204);
    expect(await works(other)).toBe(false);
    await problemDetail(api.call('DELETE', `/api/links/${other.id}`), 404);
  });

  test('a disabled admin does not count as another admin', async () => {
    await api.json('POST', `${(await member('resting', 'admin')).path}/disable`);
    await problemDetail(api.call('POST', '/api/users/owner/disable'), 409);
    await problemDetail(api.call('DELETE', '/api/users/owner'), 409);
  });

  test.each([true, false])(
    'the secrets that they made are listed, and revoking them is %s',
    async (revokes) => {
      const admin = await member(`maker ${revokes}`, 'admin');
      const { secret, name } = await admin.post('/api/webhooks/secrets', { name: `ripper ${revokes}` });
      const { token, id } = await admin.post('/api/tokens', { user: 'admin' });
      expect(await api.json('GET', `${admin.path}/secrets`)).toMatchObject({
        webhookSecrets: [{ name }],
        tokens: [{ id }],
      });
      await api.call('DELETE', `${admin.path}?revokeSecrets=${revokes}`);
      expect([
        await statusOf('POST', '/api/webhooks/rescan', { ...holding(secret), json: {} }),
        await statusOf('GET', '/api/me', holding(token)),
      ]).toEqual(revokes ? [401, 401] : [202, 200]);
    },
  );

  test('disabling shuts every way in, also an open feed, and enabling opens them', async () => {
    const { path, as, app } = await member('away');
    const browser = new Browser(api);
    await browser.signIn('away');
    const reset = await api.json('POST', `${path}/reset`);
    const feeds = [await api.call('GET', '/api/events', as), await browser.call('GET', '/api/events')];

    expect(await api.json('POST', `${path}/disable`)).toMatchObject({ name: 'away', disabled: true });
    for (const feed of feeds) expect(await feed.text()).toContain(': connected');
    expect([await browser.isSignedIn(), await works(reset)]).toEqual([false, false]);
    expect(await problemDetail(browser.signIn('away'), 401)).toMatch(/disabled/);
    expect(await problemDetail(browser.signIn('away', 'a guess'), 401)).not.toMatch(/disabled/);
    expect(await ping(app)).toMatchObject({ status: 'failed' });
    await problemDetail(api.call('POST', `${path}/reset`), 409);

    expect(await api.json('POST', `${path}/enable`)).toMatchObject({ disabled: false });
    expect([await statusOf('GET', '/api/me', as), (await ping(app)).status]).toEqual([200, 'ok']);
    expect((await browser.signIn('away')).status).toBe(200);
  });

  test('tokens show their last use, and end with the password only when that is asked for', async () => {
    const { user, path, as, app } = await member('careful');
    const uses = async () =>
      (await api.json('GET', '/api/tokens')).items.flatMap((token) =>
        token.userId === user.id ? [token.lastUsedAt] : [],
      );
    expect(await uses()).toEqual([null, null]);
    const change = { currentPassword: PASSWORD, newPassword: 'a new password' };
    expect(await statusOf('POST', '/api/me/password', { ...as, json: change })).toBe(204);
    expect(await uses()).toEqual([expect.any(String), null]);

    const { token } = await api.json('POST', `${path}/reset`);
    await api.json('POST', '/api/password-reset', {
      as: null,
      json: { token, password: PASSWORD, endTokens: true },
    });
    expect([await statusOf('GET', '/api/me', as), (await ping(app)).status]).toEqual([401, 'failed']);
  });

  test.each(['at once', 'after removal'])('erasing %s leaves only their corrections', async (when) => {
    const { store, config } = api.library;
    const trackId = await api.addTrack(`${when}.mp3`, { title: 'Lantern' });
    const leaver = await member(`Quillon ${when}`, 'editor');
    const track = `/api/tracks/${trackId}`;
    await api.json('PUT', `${track}/rating`, { ...leaver.as, json: { rating: 1 } });
    await api.json('PUT', `${track}/rating`, { json: { rating: 5 } });
    await leaver.post('/api/plays', { plays: [{ trackId, playedAt: '2011-11-11T11:11:11Z' }] });
    await leaver.post('/api/playlists', { name: 'Heartbreak', trackIds: [trackId] });
    await leaver.post('/api/playlists', { name: 'Heartbreak too', shared: true });
    await api.json('PATCH', track, { ...leaver.as, json: { genre: 'Folk' } });
    const ours = await api.json('POST', '/api/playlists', {
      json: { name: `Ours ${when}`, shared: true, collaborative: true },
    });
    await leaver.post(`/api/playlists/${ours.id}/entries`, { trackIds: [trackId] });
    await api.json('POST', `/api/imports?name=Quillon.m3u&for=${leaver.user.name}`, {
      body: `#EXTM3U\n${(await api.json('GET', track)).location}\n`,
    });
    await api.json('PUT', `${track}/position`, { ...leaver.as, json: { positionMs: 500 } });
    const traces = ['Quillon', 'quillon', 'Heartbreak', '2011-11-11', `listening:${leaver.user.id}`];
    const tracesLeft = async () => {
      const file = config.databaseUrl.slice('file:'.length);
      const { event, user, play, playlist } = store.prisma;
      // Another process reads the files, as closing one here would drop SQLite's locks on it.
      const text =
        database.dialect === 'sqlite'
          ? execFileSync('cat', [file, `${file}-wal`], { maxBuffer: 2 ** 28 })
          : JSON.stringify(await Promise.all([event, user, play, playlist].map((table) => table.findMany())));
      return traces.filter((trace) => text.includes(trace));
    };
    expect(await tracesLeft()).toEqual(traces);

    const removedIds = async () => (await api.json('GET', '/api/users/removed')).items.map(({ id }) => id);
    if (when === 'after removal') {
      await api.call('DELETE', leaver.path);
      expect(await removedIds()).toContain(leaver.user.id);
    }
    expect(await statusOf('DELETE', `${leaver.path}?erase=true`)).toBe(204);
    expect(await tracesLeft()).toEqual([]);
    expect(await store.prisma.resumePosition.count()).toBe(0);
    expect(await api.json('GET', `/api/playlists/${ours.id}`)).toMatchObject({ trackCount: 1 });
    expect(await removedIds()).not.toContain(leaver.user.id);
    expect(await verifyLibrary(api.library, OWNER)).toMatchObject({
      ok: true,
      events: await lastPosition(store),
    });
    expect((await api.json('GET', `${track}/history`)).items).toMatchObject([
      { type: 'TrackAdded' },
      { type: 'RatingChanged', actor: 'admin', data: { rating: 5 } },
      { type: 'MetadataEdited', actor: 'A former member' },
    ]);
    expect((await api.json('GET', '/api/tracks?q=lantern')).items).toContainEqual(
      expect.objectContaining({ id: trackId, genre: 'Folk' }),
    );
  });
});
