import { readFileSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { addUser } from '@ledgerline/library';
import { addSource } from '@ledgerline/sources';
import { makeAudio, tempFolder, writeAudio } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { importFile } from './import-file';
import { eventsAddedBy, importInto, rhythmdb, saved, titlesOf } from './importing.fixture';

let home: TestLibrary;
let root: string;
const mine = (query = '') => home.find({ query, includeMissing: true, sort: 'title' });
const load = (...entries) => importInto(home, saved('rhythmdb.xml', rhythmdb(...entries)));
const loadPlaylists = (xml) =>
  importInto(home, saved('playlists.xml', `<rhythmdb-playlists>${xml}</rhythmdb-playlists>`));
const loadList = (...urls) =>
  loadPlaylists(
    `<playlist name="List" type="static">${urls.map((url) => `<location>${url}</location>`).join('')}</playlist>`,
  );

beforeEach(async () => ([home, root] = [await TestLibrary.open(), tempFolder()]));
afterEach(() => home.library.close());

test('merges two entries of one file, and reads Unknown as a blank', async () => {
  const song = { title: 'One', artist: 'Unknown', genre: 'Unbekannt', date: 727_960, 'file-size': 99 };
  const summary = await load(
    {
      ...song,
      location: "file:///m/It's.mp3",
      rating: 3,
      'play-count': 2,
      'first-seen': 2000,
      'last-played': 5000,
      keyword: 'a',
    },
    { type: 'ignore', path: '/m/notes.txt' },
    {
      ...song,
      location: 'file:///m/It%27s.mp3',
      rating: '4,0',
      'play-count': 3,
      'first-seen': 1000,
      keyword: 'b',
    },
    { title: 'Nowhere' },
  );
  expect(summary).toMatchObject({
    added: 1,
    missing: 1,
    unmatched: [{ text: 'Nowhere', line: expect.any(Number) }],
  });
  expect(await mine()).toMatchObject([
    {
      ...{
        location: "/m/It's.mp3",
        status: 'missing',
        artist: null,
        genre: null,
        date: '1994-02-01',
        size: 99,
      },
      ...{ rating: 3.5, playCount: 5, keywords: ['a', 'b'] },
      ...{ addedAt: '1970-01-01T00:16:40.000Z', lastPlayedAt: '1970-01-01T01:23:20.000Z' },
    },
  ]);
});

test('brings stations, feeds and episodes, and changes nothing the second time', async () => {
  const feed = 'http://feeds.example/show.xml';
  const entries = [
    {
      type: 'podcast-post',
      title: 'Episode',
      location: 'file:///pod/1.mp3',
      mountpoint: 'http://feeds.example/1.mp3',
      subtitle: feed,
      'play-count': 1,
    },
    { type: 'podcast-feed', title: 'Show', location: feed },
    { type: 'iradio', title: 'Station', location: 'http://radio.example/live', rating: 5 },
    { type: 'iradio', title: 'Odd', location: 'javascript:1' },
  ];
  expect(await load(...entries)).toMatchObject({ added: 3, skipped: 1 });
  expect(await mine('-type:song')).toMatchObject([
    { title: 'Episode', type: 'podcast-episode', location: 'http://feeds.example/1.mp3', playCount: 1 },
    { title: 'Show', type: 'podcast-feed' },
    { title: 'Station', type: 'radio', rating: 5 },
  ]);
  expect(await eventsAddedBy(home, () => load(...entries))).toBe(0);
  await loadList('file:///pod/1.mp3');
  expect(await titlesOf(home, 'List')).toEqual(['Episode']);
});

test('a second import with a map gives the found files what the first left to missing tracks', async () => {
  const entries = ['a', 'b'].map((name) => ({ title: `Old ${name}`, path: `/old/${name}.mp3`, rating: 4 }));
  const database = saved('rhythmdb.xml', rhythmdb(...entries));
  await importInto(home, database);
  await loadList('file:///old/b.mp3', 'file:///old/a.mp3');
  await home.edit('Old b', { comment: 'worth keeping' });
  for (const [seed, title] of ['a', 'b'].entries())
    await writeAudio(join(root, `${title}.mp3`), { tags: { title }, seed });
  await home.scan([root]);

  await importInto(home, database, `/old=${root}`);
  expect((await mine()).map(({ title, status, rating }) => [title, status, rating])).toEqual([
    ['a', 'present', 4],
    ['b', 'present', 4],
    ['Old b', 'missing', 4],
  ]);
  expect(await titlesOf(home, 'List')).toEqual(['b', 'a']);
});

test('says so when a playlist has an order that has no equal', async () => {
  const playlist = '<playlist name="Seen" type="automatic" sort-key="LastSeen"><conjunction/></playlist>';
  expect(await loadPlaylists(playlist)).toMatchObject({
    playlists: [{ name: 'Seen' }],
    unmatched: [{ text: 'Seen', reason: expect.stringContaining('"LastSeen" has no equal') }],
  });
});

test.each([
  ['cut off', (xml) => xml.slice(0, -30), /Line \d+: the XML is cut off/],
  ['of a newer version', (xml) => xml.replace('"2.0"', '"3.0"'), /version 3/],
  [
    'declaring entities',
    (xml) => xml.replace('<rhythmdb', '<!DOCTYPE r [<!ENTITY a "b">]><rhythmdb'),
    /entities/,
  ],
])('a file %s changes nothing', async (_, damage, message) => {
  const songs = Array.from({ length: 600 }, (_, index) => ({
    title: 'x'.repeat(100),
    path: `/m/${index}.mp3`,
  }));
  const file = saved('rhythmdb.xml', damage(rhythmdb(...songs)));
  expect(await eventsAddedBy(home, () => expect(importInto(home, file)).rejects.toThrow(message))).toBe(0);
});

test("an admin can import another user's ratings", async () => {
  const user = await addUser(home.library, OWNER, {
    name: 'guest',
    role: 'listener',
    password: 'long enough words',
  });
  await importFile(home.library, OWNER, saved('db', rhythmdb({ path: '/m/1.mp3', rating: 2 })), {
    forUser: 'guest',
  });
  expect(await home.find({ includeMissing: true }, user)).toMatchObject([{ rating: 2 }]);
  expect(await mine()).toMatchObject([{ rating: null }]);
});

describe('a song and its file become one track', () => {
  test.each(['import add scan', 'add import scan', 'add scan import'])(
    'by path, in the order %s',
    async (order) => {
      await writeAudio(join(root, 'Band/Noe\u0308l.mp3'), { tags: { title: 'Retagged' } });
      const path = join(root, 'band/No\u00ebl.mp3');
      const ids = new Set();
      const steps = {
        add: () => addSource(home.library, OWNER, root),
        scan: () => home.scan(),
        import: async () => {
          await load({ title: 'Old', path, rating: 4 });
          await importInto(home, saved('list.m3u', path));
        },
      };
      for (const step of order.split(' ')) {
        await steps[step]();
        for (const { id } of await mine()) ids.add(id);
      }
      expect(await mine()).toMatchObject([{ title: 'Retagged', status: 'present', rating: 4 }]);
      expect([ids.size, await titlesOf(home, 'list')]).toEqual([1, ['Retagged']]);
    },
  );

  test('through a link, and by a name that is not UTF-8', async () => {
    await writeAudio(Buffer.from(join(root, '\xd8.mp3'), 'latin1'));
    const link = join(tempFolder(), 'Music');
    symlinkSync(root, link);
    await load({ location: `file://${link}/%D8.mp3`, rating: 4 });
    await home.scan([root]);
    expect(await mine()).toMatchObject([{ status: 'present', rating: 4 }]);
  });

  test('when a second import gives the map that the first lacked', async () => {
    const file = saved('rhythmdb.xml', rhythmdb({ title: 'One', path: '/old/1.mp3' }));
    await importInto(home, file);
    await importInto(home, file, `/old=${root}`, '/ol=/wrong');
    expect(await mine()).toMatchObject([{ location: join(root, '1.mp3') }]);
  });

  test('and stay one when the file moves before the next import', async () => {
    const path = saved(join(root, '1.mp3'), makeAudio({ tags: { title: 'One' } }));
    await load({ title: 'One', path });
    await home.scan([root]);
    renameSync(path, join(root, '2.mp3'));
    await home.scan();
    expect(await load({ title: 'One', path })).toMatchObject({ added: 0, missing: 0 });
  });

  test('in a moved folder, unless the size differs or two files are as likely', async () => {
    const entries = ['Same', 'Resized', 'Twice'].map((title, seed) => {
      const path = saved(join(root, `${title}.mp3`), makeAudio({ tags: { title }, seed }));
      const size = statSync(path).size + Number(title === 'Resized');
      return { title, path: `/old/${seed}.mp3`, duration: 1, 'file-size': size, rating: 5 };
    });
    saved(join(root, 'Copy.mp3'), readFileSync(join(root, 'Twice.mp3')));
    await load(...entries);
    expect(await home.scan([root])).toEqual({ added: 3, updated: 1 });
    expect(await home.titles({ query: 'rating:5' })).toEqual(['Same']);
  });
});

test('a smart playlist whose rule is unknown is reported, and the others arrive', async () => {
  const xml = `<rhythmdb-playlists>
    <playlist type="automatic"><name>All</name><name xml:lang="de">Alle</name><conjunction/></playlist>
    <playlist name="Odd" type="automatic"><conjunction><equals prop="mood">x</equals></conjunction></playlist>
    <playlist name="Car" type="static">
      <location>file:///gone.mp3</location></playlist></rhythmdb-playlists>`;
  expect(await importInto(home, saved('any', xml))).toMatchObject({
    playlists: [{ name: 'All' }, { name: 'Car', tracks: 0 }],
    unmatched: [
      { line: 3, text: 'Odd' },
      { line: 5, text: 'file:///gone.mp3' },
    ],
  });
});
