import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Outage } from '@ledgerline/domain';
import { lastPosition } from '@ledgerline/store';
import {
  corpusFolder,
  describeOnBothDatabases,
  describeWith,
  makeAudio,
  scoreCorpus,
  startGoogleStandIn,
} from '@ledgerline/testing';
import type { GoogleStandIn } from '@ledgerline/testing';
import { OWNER, TestLibrary } from '../../../library/src/library.fixture';
import { runWaitingScans } from '../scan/run-waiting-scans';
import { addSource } from '../sources/add-source';
import { listSources } from '../sources/list-sources';

let google: GoogleStandIn;
let home: TestLibrary;
let ids;
const song = (title, parent, options = {}) =>
  google.drive.addFile(`${title}.mp3`, parent, makeAudio({ tags: { title } }), options);
const locations = async () => (await home.find({ sort: 'path' })).map((track) => track.location);
const listing = (folder) => (request) =>
  request.call === 'files.list' && request.query.get('q').includes(folder);

/** Music holds Top, A/One, A/Two and B/Three. */
async function start(env = {}) {
  google.reset();
  home = await TestLibrary.open({ ...google.env, ...env });
  const root = google.drive.addFolder('Music');
  const [a, b] = [google.drive.addFolder('A', root), google.drive.addFolder('B', root)];
  ids = {
    root,
    a,
    b,
    top: song('Top', root),
    one: song('One', a),
    two: song('Two', a),
    three: song('Three', b),
  };
}
const firstScan = () => home.scan([`https://drive.google.com/drive/folders/${ids.root}?usp=sharing`]);

beforeAll(async () => (google = await startGoogleStandIn({ retryBaseMs: 1 })));
afterEach(() => home.library.close());
afterAll(() => google.close());

describeOnBothDatabases('scanning a Drive folder', (database) => {
  beforeEach(async () => start({ DATABASE_URL: await database.newUrl() }));

  test('a track is its file id, and only new content is downloaded', async () => {
    expect(await firstScan()).toEqual({ added: 4 });
    const one = await home.edit('One', { genre: 'Mine' });
    google.drive.move(ids.one, ids.b);
    google.drive.rename(ids.one, 'AC/DC.mp3');
    google.drive.replaceContent(ids.two, makeAudio({ tags: { title: 'Second' } }));
    google.drive.trash(ids.three);
    google.requests.clear();

    expect(await home.scan()).toEqual({ moved: 1, updated: 1, missing: 1, unchanged: 1 });
    expect(google.requests.all('files.download').map((request) => request.id)).toEqual([ids.two]);
    expect(await home.titled('One')).toMatchObject({
      id: one.id,
      driveId: ids.one,
      location: 'B/AC／DC.mp3',
      genre: 'Mine',
    });

    google.drive.restore(ids.three);
    expect(await home.scan()).toEqual({ updated: 1, unchanged: 3 });
    const position = await lastPosition(home.library.store);
    expect([await home.scan(), await lastPosition(home.library.store)]).toEqual([{ unchanged: 4 }, position]);
  });

  test('a file that moves to another source keeps its track, and one that two reach is one track', async () => {
    const other = google.drive.addFolder('Other');
    await firstScan();
    expect(await home.scan([`drive:${other}`, `drive:${ids.a}`])).toEqual({});
    google.drive.move(ids.three, other);
    expect(await home.scan()).toEqual({ moved: 1, unchanged: 3 });
    expect(await locations()).toEqual(['A/One.mp3', 'A/Two.mp3', 'Three.mp3', 'Top.mp3']);
  });
});

describe('what Drive holds', () => {
  beforeEach(() => start());

  test('big files are read in ranges', async () => {
    const bytes = makeAudio({ seconds: 600, coverBytes: 100_000, tags: { title: 'Long' } });
    google.drive.addFile('long.mp3', ids.root, bytes);
    await firstScan();
    expect(google.requests.all('files.download').every((request) => request.headers.range)).toBe(true);
    expect(google.requests.downloadedBytes).toBeLessThan(bytes.length / 10);
    expect(Math.round((await home.titled('Long')).durationMs / 1000)).toBe(600);
  });

  test('audio is known by its name, whatever its MIME type', async () => {
    const flac = makeAudio({ format: 'flac' });
    for (const [index, mimeType] of [
      'application/x-flac',
      'application/octet-stream',
      'audio/mpeg',
      'text/plain',
    ].entries()) {
      google.drive.addFile(`${index}.FLAC`, ids.root, flac, { mimeType });
    }
    google.drive.addFile('list.m3u', ids.root, Buffer.from('#EXTM3U'), { mimeType: 'audio/x-mpegurl' });
    google.drive.addDocument('notes.mp3', ids.root);
    song('.hidden', ids.root);
    expect(await firstScan()).toEqual({ added: 8 });
    expect(await home.find({ query: 'codec:flac' })).toHaveLength(4);
  });

  test('names may repeat, and a part of the source can be scanned alone', async () => {
    song('One', google.drive.addFolder('A', ids.root));
    expect(await firstScan()).toEqual({ added: 5 });
    google.drive.trash(ids.three);
    expect(await home.scan(['Music/A'])).toEqual({ unchanged: 3 });
  });

  test('shortcuts are followed once, even to their own folder', async () => {
    const { drive } = google;
    const outside = drive.addFolder('Outside', 'root', { resourceKey: 'key-1' });
    song('Far', outside, { resourceKey: 'key-2' });
    for (const [name, target] of Object.entries({
      self: ids.a,
      up: ids.root,
      sibling: ids.b,
      'again.mp3': ids.top,
      out1: outside,
      out2: outside,
      single: song('Single', 'root'),
    })) {
      drive.addShortcut(name, ids.a, target);
    }
    const dangling = song('Deleted', 'root');
    drive.addShortcut('dangling.mp3', ids.root, dangling);
    drive.delete(dangling);

    expect([await firstScan(), home.shortfall]).toEqual([{ added: 6 }, '']);
    expect(await locations()).toEqual([
      'A/One.mp3',
      'A/out1/Far.mp3',
      'A/single.mp3',
      'A/Two.mp3',
      'B/Three.mp3',
      'Top.mp3',
    ]);
    expect(await home.scan(['Music/A'])).toEqual({ unchanged: 4 });
    expect(await home.scan(['Music/A/out2'])).toEqual({});
  });

  test('shared drives and links with a resource key are read', async () => {
    song('Shared', google.drive.addFolder('Inner', google.drive.addSharedDrive('Family')));
    const keyed = google.drive.addFolder('Keyed', 'root', { resourceKey: 'the-key' });
    song('Keyed', keyed);
    const shared = google.drive.all().find((item) => item.name === 'Family').id;
    expect(
      await home.scan([
        `drive:${shared}`,
        `https://drive.google.com/drive/folders/${keyed}?resourcekey=the-key`,
      ]),
    ).toEqual({ added: 2 });
  });

  test('an id that is mistyped, a file or trashed adds no source', async () => {
    google.drive.trash(ids.b);
    await expect(home.scan(['drive:mistyped'])).rejects.toThrow(/mistyped was not found/);
    await expect(home.scan([`drive:${ids.top}`])).rejects.toThrow(/is a file/);
    await expect(home.scan([`drive:${ids.b}`])).rejects.toThrow(/in the trash/);
    expect(await lastPosition(home.library.store)).toBe(0);
  });

  test.each([
    ['drops some parents of a joint query', { dropsParent: (_, index) => index % 2 === 0 }],
    ['drops them all', { dropsParent: () => true }],
    ['gives empty pages in the middle', { pageSize: 1, emptyPages: true }],
    ['repeats files between pages', { pageSize: 2, overlappingPages: true }],
    ['names no parents', { omitsParents: true }],
    ['ignores ranges', { ignoresRange: true }],
  ])('all is found when Drive %s', async (_, quirks) => {
    google.drive.quirks = quirks;
    expect(await firstScan()).toEqual({ added: 4 });
    expect([await home.scan(), home.shortfall]).toEqual([{ unchanged: 4 }, '']);
  });

  test('a shortcut to a folder above the source brings in nothing beside it', async () => {
    const family = google.drive.addFolder('Family');
    song('Private', google.drive.addFolder('Memos', family));
    google.drive.move(ids.root, google.drive.addFolder('Media', family));
    google.drive.addShortcut('up', ids.a, family);
    expect(await firstScan()).toEqual({ added: 4 });
  });

  test('a file that moved from a source that is not being scanned is a move', async () => {
    const other = google.drive.addFolder('Other');
    await firstScan();
    google.drive.move(ids.three, other);
    expect(await home.scan([`drive:${other}`])).toEqual({ moved: 1 });
    expect(await home.scan(['Music'])).toEqual({ unchanged: 3 });
  });

  test('a scan that can fetch no file at all falls short', async () => {
    google.faults.inject('error-503', { on: 'files.download', times: Infinity });
    expect([await firstScan(), home.shortfall]).toEqual([
      { failed: 4 },
      expect.stringContaining('no file could be fetched'),
    ]);
  });

  test('a download that fails is not held against the file', async () => {
    google.faults.inject('download-quota', { on: (request) => request.id === ids.one, times: Infinity });
    expect([await firstScan(), home.shortfall]).toEqual([{ added: 3, failed: 1 }, '']);
    google.faults.clear();
    expect(await home.scan()).toEqual({ added: 1, unchanged: 3 });
  });

  test.each([
    ['download-quota', /download quota is used up.*paused/],
    ['automated-queries', /automated queries.*paused/],
  ])('a scan pauses on %s, says why, and blames no file later', async (fault, why) => {
    for (let index = 0; index < 40; index++) song(`Song ${index}`, ids.b);
    google.faults.inject(fault, { times: Infinity });
    await firstScan();
    expect(home.shortfall).toMatch(why);
    expect(new Set(google.requests.all('files.download').map(({ id }) => id)).size).toBeLessThan(30);
    google.faults.clear();
    expect(await home.scan()).toEqual({ added: 44 });
  });

  test('a first scan that is cut off keeps what it read, and downloads none of it again', async () => {
    for (let index = 0; index < 60; index++) song(`Song ${index}`, ids.b);
    google.faults.inject('daily-limit', { on: 'files.download', skip: 30, times: Infinity });
    const { added } = await firstScan();
    expect([added, home.shortfall]).toEqual([30, expect.stringContaining('offline')]);
    google.faults.clear();
    google.requests.clear();
    expect([await home.scan(), google.requests.count('files.download')]).toEqual([
      { added: 34, unchanged: 30 },
      34,
    ]);
  });
});

describe('absence on Drive needs proof', () => {
  beforeEach(async () => {
    await start();
    await firstScan();
  });
  const always = (fault, on) => google.faults.inject(fault, { on, times: Infinity });
  const hide = (parent, id) => google.drive.item(parent).children.delete(google.drive.item(id));

  test.each([
    ['the root is unshared, and lists as empty', () => google.drive.unshare(ids.root, 'empty-listing')],
    ['the root is unshared, and is not found', () => google.drive.unshare(ids.root, 'not-found')],
    ['the root is trashed', () => google.drive.trash(ids.root)],
    [
      'all inside the root is unshared',
      () => [ids.a, ids.b, ids.top].forEach((id) => google.drive.unshare(id)),
    ],
    ['the sign-in has expired', () => google.oauth.revokeGrants()],
    ['Drive is down', () => always('error-503', 'drive')],
    ['a listing is incomplete', () => (google.drive.quirks = { incompleteSearch: true })],
    ...[
      'error-500',
      'html-200',
      'cut-off-200',
      'empty-200',
      'connection-reset',
      'permission-denied',
      'rate-limit',
    ].map((fault) => [`one folder's listing gives ${fault}`, () => always(fault, listing(ids.a))]),
    ['a listing leaves out a file', () => hide(ids.a, ids.one)],
    ['a listing leaves out a folder', () => hide(ids.root, ids.a)],
    [
      'a file is unlisted, and asking for it fails',
      () => [google.drive.trash(ids.one), always('error-500', (request) => request.id === ids.one)],
    ],
  ])('nothing goes missing when %s', async (_, breakDrive) => {
    breakDrive();
    expect(await home.scan()).not.toHaveProperty('missing');
    expect(home.shortfall).toMatch(/^"Music" .* kept: /);
    expect(await home.find()).toHaveLength(4);
    expect((await listSources(home.library.store, null))[0].state).not.toBe('online');
  });

  test('a folder that fails does not stop the others being read', async () => {
    always('error-500', listing(ids.a));
    song('Four', ids.b);
    expect(await home.scan()).toEqual({ added: 1, unchanged: 2, failed: 1 });
  });

  test('files that are deleted, moved out or in a trashed folder go missing', async () => {
    google.drive.trash(ids.a);
    google.drive.delete(ids.three);
    song('Four', ids.b);
    google.drive.move(ids.top, 'root');
    expect([await home.scan(), home.shortfall]).toEqual([{ missing: 4, added: 1 }, '']);
  });

  test('a source whose files were all deleted waits for the owner to confirm it', async () => {
    for (const id of [ids.a, ids.b, ids.top]) google.drive.delete(id);
    expect(await home.scan()).toEqual({});
    expect(await home.scan([], { allowEmpty: true })).toEqual({ missing: 4 });
  });
});

describeWith('corpus', 'files written by real programs', () => {
  beforeEach(() => start());

  test.each(['disk', 'Drive'])(
    'have at least 99%% of their fields right when scanned from %s',
    async (kind) => {
      const folder = google.drive.addFolder('Corpus');
      for (const name of readdirSync(corpusFolder))
        google.drive.addFile(name, folder, readFileSync(join(corpusFolder, name)));
      expect(await home.scan([kind === 'disk' ? corpusFolder : `drive:${folder}`])).toEqual({
        added: readdirSync(corpusFolder).length,
      });
      const { checked, wrong } = scoreCorpus(
        new Map((await home.find()).map((track) => [basename(track.location), track])),
      );
      expect(wrong.slice(Math.floor(checked / 100))).toEqual([]);
    },
  );
});

// Google's quota is kept in the database, so any call to Drive can meet the database's outage.
test.each(['listChildrenOfMany', 'readRange'])(
  'an outage at %s blames no file, and the scan is taken up again',
  async (call) => {
    await start();
    await addSource(home.library, OWNER, `drive:${ids.root}`);
    const work = () =>
      runWaitingScans(home.library, { signal: new AbortController().signal, progress: () => undefined });
    const { drive } = await home.library.google.connect();
    const working = drive[call];
    drive[call] = () => Promise.reject(new Outage('No database.'));
    await expect(work()).rejects.toThrow('No database.');
    expect(await listSources(home.library.store, null)).toMatchObject([{ state: 'unscanned', problems: 0 }]);
    drive[call] = working;
    await work();
    expect(await home.titles()).toEqual(['One', 'Three', 'Top', 'Two']);
  },
);
