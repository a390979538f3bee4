import { readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { changeSetting } from '@ledgerline/library';
import { addStation } from '@ledgerline/sources';
import { lastPosition, loadShares, updateShare } from '@ledgerline/store';
import { describeOnBothDatabases, describeWith, GatedFfmpeg, waitFor } from '@ledgerline/testing';
import { OWNER } from '../../../../libs/library/src/library.fixture';
import { addCheapUser } from '../accounts/browser.fixture';
import { problemDetail } from '../api.fixture';
import { startSubsonicApi } from '../subsonic/subsonic.fixture';

const tides = { artist: 'The Moss', album: 'Tides' };
const FILES = {
  'Tides/1.mp3': { ...tides, title: 'Ebb', trackNumber: 1 },
  'Tides/2.flac': { ...tides, title: 'Flow', trackNumber: 2 },
  'Tides/cover.png': 'cover',
  'Zero/1.flac': { artist: 'Zed', album: 'Zero', title: 'Bell' },
  'Old/1.mp3': { artist: 'Lark', album: 'Old', title: 'Copy' },
  'New/1.mp3': { artist: 'Lark', album: 'New', title: 'Kept' },
};

describeOnBothDatabases('a share link', (database) => {
  const ffmpeg = new GatedFfmpeg();
  let api, tracks;
  beforeAll(async () => {
    api = await startSubsonicApi({ DATABASE_URL: await database.newUrl(), LEDGERLINE_FFMPEG: ffmpeg.path });
    tracks = await api.scanFiles(api.root, FILES);
  });
  afterAll(() => api.close());

  const LISTENER = { as: 'listener' };
  const bearing = (token) => ({ as: null, headers: { Authorization: `Bearer ${token}` } });
  const secretOf = ({ path, url }) => (path ?? url).split('#')[1];
  const share = (kind, id, caller = LISTENER, terms = {}) =>
    api.json('POST', '/api/shares', { ...caller, json: { kind, ids: [id], ...terms } });
  const open = (link) => api.call('POST', '/api/shared', { as: null, json: { secret: secretOf(link) } });
  const titlesIn = async (link) => (await (await open(link)).json()).tracks.map(({ title }) => title);
  const fetchPart = (link, track, part = 'stream') =>
    api.call('GET', `/api/shared/${link.id}/tracks/${track.id}/${part}`, bearing(secretOf(link)));
  const bytesOf = async (pending) => Buffer.from(await (await pending).arrayBuffer());
  const listed = async ({ id }) =>
    (await api.json('GET', '/api/shares/all')).items.find((one) => one.id === id);
  const setSharing = (value) => changeSetting(api.library, OWNER, 'sharing.enabled', value);
  /** What its page, the audio of Ebb and that song's cover answer, and the status that an admin sees. */
  async function stateOf(link) {
    const answers = [
      await open(link),
      await fetchPart(link, tracks.Ebb),
      await fetchPart(link, tracks.Ebb, 'cover'),
    ];
    await Promise.all(answers.map(bytesOf));
    return [...answers.map(({ status }) => status), (await listed(link))?.status];
  }
  const WORKS = [200, 200, 200, 'active'];
  const stopped = (status) => [404, 404, 404, status];

  test('plays its songs by a cookie, reaches no others, and leaves no event or secret behind', async () => {
    const position = await lastPosition(api.library.store);
    const link = await share('album', tracks.Ebb.albumId, LISTENER, { description: ' For you ' });
    expect(Math.round((Date.parse(link.expiresAt) - Date.now()) / 86_400_000)).toBe(30);
    const opened = await open(link);
    const song = ({ id, title, artist, durationMs }) => ({ id, title, artist, durationMs });
    expect(await opened.json()).toEqual({
      ...{ id: link.id, kind: 'album', title: 'Tides', artist: 'The Moss', description: 'For you' },
      ...{ expiresAt: link.expiresAt, tracks: [song(tracks.Ebb), song(tracks.Flow)] },
    });
    const [Cookie, ...attributes] = opened.headers.get('Set-Cookie').split('; ');
    expect(attributes).toEqual([`Path=/api/shared/${link.id}`, 'HttpOnly', 'SameSite=Strict']);
    const stream = `/api/shared/${link.id}/tracks/${tracks.Ebb.id}/stream`;
    expect(
      await bytesOf(api.call('GET', stream, { as: null, headers: { Cookie, Range: 'bytes=10-19' } })),
    ).toEqual((await readFile(tracks.Ebb.location)).subarray(10, 20));

    await problemDetail(api.call('GET', stream, { as: null }), 404);
    for (const part of ['stream', 'cover']) await problemDetail(fetchPart(link, tracks.Bell, part), 404);
    const other = await share('track', tracks.Bell.id);
    await problemDetail(fetchPart({ ...other, id: link.id }, tracks.Ebb), 404);
    expect((await fetchPart(other, tracks.Bell, 'cover')).status).toBe(204);
    expect((await api.ask('ping', { p: secretOf(link) })).error.code).toBe(40);

    await open(link);
    expect(await listed(link)).toMatchObject({ visitCount: 1, maker: 'listener', path: null });
    expect(await lastPosition(api.library.store)).toBe(position);
    expect(JSON.stringify([api.logs, await loadShares(api.library.store, {})])).not.toContain(secretOf(link));
  });

  test('ends at its expiry, is changed only by its maker, and is revoked by them or an admin', async () => {
    const [link, other] = [await share('track', tracks.Ebb.id), await share('track', tracks.Ebb.id)];
    const path = `/api/shares/${link.id}`;
    await api.library.store.write((tx) => updateShare(tx, link.id, { expiresAt: new Date().toISOString() }));
    expect(await stateOf(link)).toEqual(stopped('expired'));
    const json = { expiresAt: '2999-01-01T01:00:00+01:00' };
    await problemDetail(api.call('PATCH', path, { json }), 404);
    expect((await api.json('PATCH', path, { ...LISTENER, json })).expiresAt).toBe('2999-01-01T00:00:00.000Z');
    expect(await stateOf(link)).toEqual(WORKS);

    expect((await api.json('GET', '/api/shares', { as: 'editor' })).items).toEqual([]);
    await problemDetail(api.call('DELETE', path, { as: 'editor' }), 404);
    await api.call('DELETE', path, LISTENER);
    await api.call('DELETE', `/api/shares/${other.id}`);
    expect([await stateOf(link), await stateOf(other)]).toEqual([stopped(), stopped()]);
  });

  test.each(['false', 'true'])(
    'works only while its maker has access, and goes with them (erase=%s)',
    async (erase) => {
      const { id, name } = await addCheapUser(api, `maker ${erase}`, 'listener');
      const maker = bearing((await api.json('POST', '/api/tokens', { json: { user: name } })).token);
      const list = await api.json('POST', '/api/playlists', {
        json: { name, shared: true, trackIds: [tracks.Ebb.id] },
      });
      const link = await share('playlist', list.id, maker);
      const user = `/api/users/${id}`;
      const change = (path, json) => () => api.json('PATCH', path, { json });
      for (const [lose, regain] of [
        [() => api.json('POST', `${user}/disable`), () => api.json('POST', `${user}/enable`)],
        [change(user, { sourceIds: [] }), change(user, { sourceIds: null })],
        [
          change(`/api/playlists/${list.id}`, { shared: false }),
          change(`/api/playlists/${list.id}`, { shared: true }),
        ],
      ]) {
        await lose();
        expect(await stateOf(link)).toEqual(stopped('unavailable'));
        await regain();
        expect(await stateOf(link)).toEqual(WORKS);
      }
      await api.call('DELETE', `${user}?erase=${erase}`);
      expect(await stateOf(link)).toEqual(stopped());
    },
  );

  // The rest is the same on both databases.
  if (database.dialect !== 'sqlite') return;

  test('is turned off with all others by a setting', async () => {
    const link = await share('track', tracks.Ebb.id);
    const shareRole = async () => (await api.must('getUser')).user.shareRole;
    await setSharing('false');
    expect([await stateOf(link), await shareRole()]).toEqual([stopped('off'), false]);
    expect((await api.ask('createShare', { id: tracks.Ebb.id })).error.code).toBe(50);
    await setSharing('true');
    expect([await stateOf(link), await shareRole()]).toEqual([WORKS, true]);
  });

  test('follows renames and merges', async () => {
    const { Copy, Kept } = tracks;
    const [album, track] = [await share('album', Copy.albumId), await share('track', Copy.id)];
    await api.json('PATCH', `/api/tracks/${Copy.id}`, { json: { album: 'Older' } });
    expect(await (await open(album)).json()).toMatchObject({ title: 'Older' });
    await api.json('POST', '/api/albums/merge', { json: { albumIds: [Kept.albumId, Copy.albumId] } });
    expect((await titlesIn(album)).sort()).toEqual(['Copy', 'Kept']);
    await api.json('POST', `/api/tracks/${Kept.id}/merge`, { json: { otherIds: [Copy.id] } });
    expect(await titlesIn(track)).toEqual(['Kept']);
    expect(await bytesOf(fetchPart(track, Copy))).toEqual(await readFile(Kept.location));
  });

  test("gives away neither a station's address nor a path of the server", async () => {
    const { station } = await addStation(api.library, OWNER, { url: 'http://radio.test/private' });
    const json = { name: 'Mixed', trackIds: [station.id, tracks.Bell.id] };
    const link = await share(
      'playlist',
      (await api.json('POST', '/api/playlists', { ...LISTENER, json })).id,
    );
    expect(await titlesIn(link)).toEqual(['Bell']);
    await problemDetail(fetchPart(link, station), 404);
    await expect(share('track', station.id)).rejects.toThrow(/400.*no song in it/);

    const away = join(api.root, 'away');
    await rename(tracks.Bell.location, away);
    expect(await problemDetail(fetchPart(link, tracks.Bell), 503)).not.toMatch(/flac|\//);
    await rename(away, tracks.Bell.location);
  });

  test.each([
    [{ expiresAt: '2001-01-01T00:00:00Z' }, /in the future/],
    [{ expiresAt: 'never' }, /expiresAt/],
    [{ ids: [] }, /Name the album/],
    [{ ids: ['one', 'two'] }, /one album/],
  ])('is refused for %j', async (wrong, cause) => {
    const json = { kind: 'album', ids: [tracks.Ebb.albumId], ...wrong };
    expect(await problemDetail(api.call('POST', '/api/shares', { json }), 400)).toMatch(cause);
  });

  test('is made, listed, changed and deleted by a Subsonic app', async () => {
    const create = async (query) => (await api.must('createShare', query, 'editor')).shares.share[0];
    const expires = Date.parse('2999-01-01T00:00:00Z');
    const album = await create({ id: tracks.Ebb.albumId, description: 'Hello', expires });
    expect(album).toMatchObject({
      url: expect.stringContaining(`${api.url}/share#`),
      expires: '2999-01-01T00:00:00.000Z',
    });
    const songs = await create({ id: [tracks.Bell.id, tracks.Ebb.albumId], expires: 0 });
    expect(await titlesIn(songs)).toEqual(['Bell', 'Ebb', 'Flow']);
    await api.must('updateShare', { id: album.id, description: 'Again', expires: -1 }, 'editor');
    await api.must('deleteShare', { id: songs.id }, 'editor');
    expect((await api.must('getShares', {}, 'editor')).shares.share).toEqual([
      { ...album, description: 'Again' },
    ]);
    expect(await listed(album)).toMatchObject({ kind: 'album', title: 'Tides' });
  });

  describeWith('ffmpeg', 'asked for as MP3', () => {
    test('takes one encoder for all visitors, once for each song, and leaves members the others', async () => {
      const { Flow, Bell } = tracks;
      const link = await api.json('POST', '/api/shares', {
        json: { kind: 'track', ids: [Flow.id, Bell.id] },
      });
      await problemDetail(fetchPart(link, Flow, 'stream?format=mp3&offset=0.5'), 400);
      const asMp3 = (track) => fetchPart(link, track, 'stream?format=mp3');
      ffmpeg.hold(Flow.location);
      const asked = [asMp3(Flow)];
      await waitFor(() => ffmpeg.starts(Flow.location) === 1, 'the first encoder');
      asked.push(asMp3(Bell), asMp3(Flow));
      await bytesOf(api.call('GET', `/api/tracks/${tracks.Ebb.id}/stream?format=opus`));
      expect([ffmpeg.starts(tracks.Ebb.location), ffmpeg.starts(Bell.location)]).toEqual([1, 0]);
      ffmpeg.release();
      for (const response of [...(await Promise.all(asked)), await asMp3(Bell)]) {
        expect(['Content-Type', 'Accept-Ranges'].map((name) => response.headers.get(name))).toEqual([
          'audio/mpeg',
          'bytes',
        ]);
        await bytesOf(response);
      }
      expect([ffmpeg.starts(Flow.location), ffmpeg.starts(Bell.location)]).toEqual([1, 1]);
    });

    test('plays one song after another without a cache', async () => {
      await changeSetting(api.library, OWNER, 'streams.cacheMegabytes', '0');
      const { Wind } = await api.scanFiles(api.root, { ...FILES, 'wind.flac': { title: 'Wind' } });
      const link = await share('track', Wind.id);
      const play = () => bytesOf(fetchPart(link, Wind, 'stream?format=mp3'));
      const first = await play();
      expect(first.length).toBeGreaterThan(1000);
      expect(await play()).toEqual(first);
    });
  });
});
