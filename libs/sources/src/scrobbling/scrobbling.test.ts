import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { changeSetting, recordPlays } from '@ledgerline/library';
import { loadScrobblers } from '@ledgerline/store';
import { describeOnBothDatabases, startWebHost, tempFolder, writeAudio } from '@ledgerline/testing';
import { listener, OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { connectScrobbling, disconnectScrobbling, getScrobbling, sendScrobbles } from './scrobbling';

describeOnBothDatabases('scrobbling', (database) => {
  test('sends each play of one user once, through an outage, a refused play and a new token', async () => {
    const [home, host, root] = [
      await TestLibrary.open({ DATABASE_URL: await database.newUrl() }),
      await startWebHost(),
      tempFolder(),
    ];
    const { library } = home;
    const server = { token: 'first-token', isDown: false, listens: [] };
    const isKnown = ({ headers }) => headers.authorization === `Token ${server.token}`;
    host.pages['/1/validate-token'] = (request, response) =>
      response.end(JSON.stringify({ valid: isKnown(request), user_name: 'listener' }));
    host.pages['/1/submit-listens'] = async (request, response) => {
      const { payload } = await json(request);
      const status = server.isDown
        ? 503
        : !isKnown(request)
          ? 401
          : payload.some((one) => one.listened_at < 1e9)
            ? 400
            : 200;
      if (status === 200) server.listens.push(...payload);
      response.writeHead(status).end('{}');
    };
    await writeAudio(join(root, 'a.mp3'), { tags: { title: 'Tide', artist: 'Rust', album: 'Ebb' } });
    await home.scan([root]);
    const { id: trackId } = await home.titled('Tide');
    const play = (year, caller = OWNER) =>
      recordPlays(library, caller, [{ trackId, playedAt: `${year}-01-01T00:00:00Z` }]);
    const send = () =>
      sendScrobbles(library, new AbortController().signal).then(() => getScrobbling(library, OWNER));
    const connect = (token) => connectScrobbling(library, OWNER, { url: `${host.url}/1/`, token });

    await play(2019);
    await expect(connect('first-token')).rejects.toThrow('local network');
    await changeSetting(library, OWNER, 'network.allowLocal', 'true');
    await expect(connect('wrong')).rejects.toThrow('does not accept');
    await connect('first-token');
    expect(JSON.stringify(await loadScrobblers(library.store))).not.toContain('first-token');

    server.isDown = true;
    for (const year of [2020, 1990, 2021]) await play(year);
    await play(2022, listener('child'));
    expect(await send()).toMatchObject({ waiting: 3, problem: expect.stringContaining('503') });
    Object.assign(server, { isDown: false, token: 'second-token' });
    expect(await send()).toMatchObject({ waiting: 3, problem: expect.stringContaining('token') });
    await connect('second-token');
    await send();
    expect(await send()).toMatchObject({ waiting: 0, skipped: 1, problem: null });
    expect(server.listens).toMatchObject(
      [2020, 2021].map((year) => ({
        listened_at: Date.UTC(year, 0) / 1000,
        track_metadata: { artist_name: 'Rust', track_name: 'Tide', release_name: 'Ebb' },
      })),
    );

    await disconnectScrobbling(library, OWNER);
    await play(2023);
    expect([await send(), server.listens.length]).toEqual([null, 2]);
    await Promise.all([library.close(), host.close()]);
  });
});
