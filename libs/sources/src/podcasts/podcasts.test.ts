import { actorOf, newBatch } from '@ledgerline/domain';
import { changeSetting, editTrack, eventsSeenBy, setResumePosition } from '@ledgerline/library';
import {
  eventsAfter,
  finishUpgrade,
  lastPosition,
  rebuildReadModels,
  UPGRADE_DUE_KEY,
  verifyReadModels,
  writeValue,
} from '@ledgerline/store';
import { describeOnBothDatabases, rssFeed, startWebHost } from '@ledgerline/testing';
import { listener, OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { listLibraryItems } from '../remote-tracks/list-library-items';
import { putEpisodes } from '../remote-tracks/put-remote-tracks';
import { listEpisodes, listPodcasts } from './list-podcasts';
import { exportOpml, importOpml } from './opml';
import { refreshPodcasts } from './refresh';
import { subscribePodcast, unsubscribePodcast } from './subscriptions';

let host;
let library;
let store;

async function open(env = {}) {
  host = await startWebHost();
  ({ library } = await TestLibrary.open(env));
  ({ store } = library);
  await changeSetting(library, OWNER, 'network.allowLocal', 'true');
}
afterEach(() => Promise.all([host?.close(), library?.close()]).then(() => (host = library = undefined)));

const episode = (number, changes = {}) => ({
  title: `Episode ${number}`,
  url: `${host.url}/${number}.mp3`,
  guid: `guid-${number}`,
  date: new Date(Date.UTC(2024, 0, number)).toUTCString(),
  ...changes,
});
const publish = (episodes, name = 'Show') => (host.pages[`/${name}`] = rssFeed(name, episodes));
const subscribe = async (name = 'Show') =>
  (await subscribePodcast(library, OWNER, `${host.url}/${name}`)).podcast;
const episodes = async (caller = OWNER) => (await listEpisodes(library, caller, {})).items;
const titles = async () => (await episodes()).map(({ title }) => title);

describeOnBothDatabases('a podcast', (database) => {
  test.each(['this', 'an older'])(
    'leaves no token in a log of %s format, nor in what it serves',
    async (format) => {
      await open({ DATABASE_URL: await database.newUrl() });
      const privately = (number) =>
        episode(number, { url: `${host.url}/${number}.mp3?t=TOKEN`, guid: `TOKEN-${number}` });
      publish([privately(1)], 'Show');
      host.pages['/TOKEN'] = host.pages['/Show'];
      const { id } = await subscribe('TOKEN');
      if (format === 'an older') {
        await store.write(async (tx) => {
          for (const { position, data } of await tx.prisma.withheldData.findMany())
            await tx.prisma.event.update({ where: { position }, data: { data } });
          await tx.prisma.withheldData.deleteMany();
          await writeValue(tx, UPGRADE_DUE_KEY, true);
        });
        await finishUpgrade(store, library.log);
      }
      host.pages['/TOKEN'] = rssFeed('Show', [
        { ...privately(1), url: `${host.url}/TOKEN/moved.mp3` },
        privately(2),
      ]);
      expect(await refreshPodcasts(library)).toMatchObject([{ added: 1, updated: 1 }]);
      const served = await eventsSeenBy(store, OWNER, await eventsAfter(store, 0, 100));
      expect(served[0]).toMatchObject({ data: { place: { path: `${host.url}/…` } } });
      expect(JSON.stringify([served, await store.prisma.event.findMany()])).not.toContain('TOKEN');

      await rebuildReadModels(store);
      expect(await listPodcasts(library, OWNER)).toMatchObject([{ location: `${host.url}/TOKEN` }]);
      expect((await episodes())[1].location).toBe(`${host.url}/TOKEN/moved.mp3`);

      await unsubscribePodcast(library, OWNER, id);
      expect(JSON.stringify(await eventsAfter(store, 0, 100))).not.toContain('TOKEN');
      expect(await verifyReadModels(store)).toMatchObject({ ok: true });
    },
  );

  test('is subscribed to, refreshed, paged through and unsubscribed from', async () => {
    await open({ DATABASE_URL: await database.newUrl() });
    publish([episode(1), episode(2)]);
    expect(await subscribe()).toMatchObject({ title: 'Show', episodes: 2, error: null });
    const [second, first] = await episodes();
    await setResumePosition(library, OWNER, second.id, 95_000);
    await editTrack(library, OWNER, second.id, { title: 'My favourite' });

    publish([episode(3), episode(2, { url: `${host.url}/moved.mp3` })]);
    expect(await refreshPodcasts(library)).toMatchObject([{ added: 1, updated: 1, error: null }]);
    expect(await episodes()).toMatchObject([
      { title: 'Episode 3', positionMs: null },
      { id: second.id, title: 'My favourite', location: `${host.url}/moved.mp3`, positionMs: 95_000 },
      first,
    ]);
    expect((await episodes(listener('another')))[1].positionMs).toBeNull();

    const position = await lastPosition(store);
    await refreshPodcasts(library);
    await subscribe();
    expect(await lastPosition(store)).toBe(position);

    const page = await listEpisodes(library, OWNER, { feed: 'show', limit: 2 });
    expect(await listEpisodes(library, OWNER, { cursor: page.nextCursor })).toEqual({
      items: [first],
      nextCursor: null,
    });
    const byName = await listLibraryItems(library, OWNER, 'podcast-episode', { limit: 1 });
    expect(
      (await listLibraryItems(library, OWNER, 'podcast-episode', { cursor: byName.nextCursor })).items,
    ).toHaveLength(2);

    expect(await unsubscribePodcast(library, OWNER, `${host.url}/Show`)).toMatchObject({ episodes: 3 });
    expect([await listPodcasts(library, OWNER), await episodes()]).toEqual([[], []]);
    expect(await subscribe()).toMatchObject({ episodes: 2 });
    expect(await verifyReadModels(store)).toMatchObject({ ok: true });
    expect(new Set(host.requests.map(({ path }) => path))).toEqual(new Set(['/Show']));
  });
});

describe('podcasts', () => {
  beforeEach(() => open());

  test('an unchanged feed is not sent again', async () => {
    const validators = { ETag: '"v1"', 'Last-Modified': 'Tue, 05 Mar 2024 10:30:00 GMT' };
    host.pages['/Show'] = ({ headers }, response) =>
      headers['if-none-match']
        ? response.writeHead(304).end()
        : response.writeHead(200, validators).end(rssFeed('Show', [episode(1)]));
    await subscribe();
    expect(await refreshPodcasts(library)).toMatchObject([{ added: 0, error: null }]);
    await refreshPodcasts(library);
    expect(host.requests[2].headers).toMatchObject({
      'if-none-match': '"v1"',
      'if-modified-since': validators['Last-Modified'],
    });
  });

  test('a feed that fails shows why, keeps its episodes, stops no other, and recovers', async () => {
    for (const name of ['Cut', 'Gone', 'Well']) {
      publish([episode(1)], name);
      await subscribe(name);
    }
    host.pages['/Cut'] = rssFeed('Renamed', [episode(5), episode(6)]).slice(0, -30);
    delete host.pages['/Gone'];
    publish([episode(1), episode(2)], 'Well');
    await refreshPodcasts(library);
    expect(await listPodcasts(library, OWNER)).toMatchObject([
      { title: 'Cut', episodes: 1, error: expect.stringContaining('cut off') },
      { title: 'Gone', episodes: 1, error: expect.stringContaining('HTTP 404') },
      { title: 'Well', episodes: 2, error: null },
    ]);
    publish([], 'Gone');
    await refreshPodcasts(library);
    expect((await listPodcasts(library, OWNER))[1]).toMatchObject({ episodes: 1, error: null });
  });

  test('nothing is stored for an address that gives no feed, or that is local and not allowed', async () => {
    await expect(subscribe()).rejects.toThrow(/HTTP 404/);
    await expect(subscribePodcast(library, OWNER, 'show.xml')).rejects.toThrow(/must start with http/);
    await changeSetting(library, OWNER, 'network.allowLocal', 'false');
    await expect(subscribe()).rejects.toThrow(/local network/);
    expect([await lastPosition(store), host.requests.length]).toEqual([0, 1]);
  });

  test('episodes keep their identity when guids come, change or are shared', async () => {
    const imported = [{ feedUrl: `${host.url}/Show`, url: episode(1).url, tags: { title: 'Old name' } }];
    const importOld = () => store.write((tx) => putEpisodes(tx, newBatch(actorOf(OWNER)), imported));
    const { ids } = await importOld();
    for (const guid of ['first', 'rewritten', undefined]) {
      publish([
        episode(1, { guid }),
        episode(1, { guid }),
        episode(2, { guid: 'same' }),
        episode(3, { guid: 'same' }),
      ]);
      await refreshPodcasts(library);
      expect(await titles()).toEqual(['Episode 3', 'Episode 2', 'Episode 1']);
    }
    expect(await importOld()).toEqual({ ids, added: 0, updated: 0 });
    expect((await episodes())[2].id).toBe(ids[0]);
  });

  test('a repeat with its own guid is another episode, though the file is the same', async () => {
    publish([episode(1)]);
    await subscribe();
    publish([episode(2, { url: episode(1).url }), episode(1)]);
    await refreshPodcasts(library);
    publish([episode(3, { url: episode(1).url })]);
    await refreshPodcasts(library);
    expect(await titles()).toEqual(['Episode 3', 'Episode 2', 'Episode 1']);
  });

  test('an episode whose guid and address both change is known by its title and time', async () => {
    publish([episode(1)]);
    await subscribe();
    publish([episode(1, { guid: 'new host', url: `${host.url}/elsewhere.mp3` })]);
    expect(await refreshPodcasts(library)).toMatchObject([{ added: 0, updated: 1 }]);
  });

  test('a refresh does not bring back a podcast that was unsubscribed from meanwhile', async () => {
    const xml = publish([episode(1)]);
    await subscribe();
    host.pages['/Show'] = (_, response) =>
      unsubscribePodcast(library, OWNER, 'Show').then(() => response.end(xml));
    await refreshPodcasts(library);
    expect([await listPodcasts(library, OWNER), await episodes()]).toEqual([[], []]);
  });

  test('a password is used for refreshes, and is in no event, listing or export', async () => {
    host.pages['/Show'] = ({ headers }, response) =>
      response
        .writeHead(headers.authorization === `Basic ${btoa('me:hush')}` ? 200 : 401)
        .end(rssFeed('Show', []));
    await expect(subscribe()).rejects.toThrow(/user name and password/);
    await subscribePodcast(library, OWNER, `${host.url.replace('//', '//me:hush@')}/Show`);
    await subscribe();
    expect(await refreshPodcasts(library)).toMatchObject([{ error: null }]);
    const everything = [
      await eventsAfter(store, 0, 100),
      await store.prisma.keyValue.findMany(),
      await listPodcasts(library, OWNER),
      await exportOpml(library, OWNER),
    ];
    expect(JSON.stringify(everything)).not.toContain('hush');
  });

  test('OPML comes in without fetching, changes nothing the second time, and goes out again', async () => {
    const opml = Buffer.from(`<opml version="1.0"><body><outline text="Folder">
      <outline text="A &amp; B" xmlUrl="${host.url}/Show"/>
      <outline text="Again" xmlurl="${host.url.replace('http', 'itpc')}/Show#top"/></outline>
      <outline text="Script" type="rss" xmlUrl="javascript:alert(1)"/></body></opml>`);
    const skipped = ['"Script" has no http or https address.'];
    expect(await importOpml(library, OWNER, opml)).toEqual({ added: 1, unchanged: 0, skipped });
    expect(await listPodcasts(library, OWNER)).toMatchObject([{ title: 'A & B', checkedAt: null }]);
    expect(host.requests).toEqual([]);

    publish([episode(1)]);
    await refreshPodcasts(library);
    const position = await lastPosition(store);
    expect(await importOpml(library, OWNER, opml)).toEqual({ added: 0, unchanged: 1, skipped });
    expect(await lastPosition(store)).toBe(position);

    const exported = Buffer.from(await exportOpml(library, OWNER));
    await unsubscribePodcast(library, OWNER, 'Show');
    await importOpml(library, OWNER, exported);
    expect(await listPodcasts(library, OWNER)).toMatchObject([
      { title: 'Show', location: `${host.url}/Show` },
    ]);
  });
});
